import { ApplianceTag } from '../appliances/ApplianceTag';
import type { ChassisCardFragment } from '../generated/operations';
import { HEALTH, HealthBadge } from '../shared/health';

type Slot = NonNullable<ChassisCardFragment['slots']>[number];

function Blade({ slot }: { slot: Slot }) {
  const health = slot.health ?? 'UNKNOWN';
  const { label, sign } = HEALTH[health];
  const title = [slot.name, slot.serviceTag, slot.model, label].filter(Boolean).join(', ');
  return (
    <li className="blade" data-health={health} title={title} aria-label={title}>
      <b>{sign}</b>
      <small>{slot.name?.replace(/^SLOT-/, '')}</small>
    </li>
  );
}

export function ChassisCard({ chassis }: { chassis: ChassisCardFragment }) {
  const name = chassis.name ?? chassis.serviceTag ?? 'Unnamed';
  return (
    <article className="chassis" aria-label={name}>
      <header>
        <h3>{name}</h3>
        <ApplianceTag appliance={chassis.appliance} />
        <small>{chassis.device?.model}</small>
        <HealthBadge health={chassis.health} />
      </header>
      <ul>
        {chassis.slots?.map((slot) => (
          <Blade key={`${slot.name} ${slot.serviceTag}`} slot={slot} />
        ))}
        {!chassis.slots?.length && <li className="no-blades">No blades listed</li>}
      </ul>
    </article>
  );
}
