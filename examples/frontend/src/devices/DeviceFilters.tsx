import { useAppliances } from '../appliances/useAppliances';
import type { DeviceFilter, DeviceKind, Health } from '../generated/operations';
import { HEALTH } from '../shared/health';

export interface Choices {
  text: string;
  kind: DeviceKind | '';
  health: Health | '';
  appliance: string;
}

const KINDS: Record<DeviceKind, string> = {
  SERVER: 'Servers',
  CHASSIS: 'Chassis',
  SWITCH: 'Switches',
  STORAGE: 'Storage',
  VM_MANAGER: 'VM managers',
  POWERFLEX_GATEWAY: 'PowerFlex gateways',
  OTHER: 'Other',
};

export function toFilter({ text, kind, health, appliance }: Choices): DeviceFilter {
  const holds = { icontains: text.trim() };
  return {
    ...(holds.icontains && { or: [{ name: holds }, { serviceTag: holds }] }),
    ...(kind && { kind: { eq: kind } }),
    ...(health && { health: { eq: health } }),
    ...(appliance && { appliance: { key: { eq: appliance } } }),
  };
}

interface Props {
  choices: Choices;
  onChange(choices: Choices): void;
}

export function DeviceFilters({ choices, onChange }: Props) {
  const { keys, areSeveral } = useAppliances();
  return (
    <search className="filters">
      <input
        type="search"
        aria-label="Name or service tag"
        placeholder="Name or service tag"
        value={choices.text}
        onChange={({ target }) => onChange({ ...choices, text: target.value })}
      />
      <select
        aria-label="Kind"
        value={choices.kind}
        onChange={({ target }) => onChange({ ...choices, kind: target.value as Choices['kind'] })}
      >
        <option value="">Any kind</option>
        {Object.entries(KINDS).map(([kind, label]) => (
          <option key={kind} value={kind}>
            {label}
          </option>
        ))}
      </select>
      <select
        aria-label="Health"
        value={choices.health}
        onChange={({ target }) =>
          onChange({ ...choices, health: target.value as Choices['health'] })
        }
      >
        <option value="">Any health</option>
        {Object.entries(HEALTH).map(([health, { label }]) => (
          <option key={health} value={health}>
            {label}
          </option>
        ))}
      </select>
      {areSeveral && (
        <select
          aria-label="Appliance"
          value={choices.appliance}
          onChange={({ target }) => onChange({ ...choices, appliance: target.value })}
        >
          <option value="">Any appliance</option>
          {keys.map((key) => (
            <option key={key}>{key}</option>
          ))}
        </select>
      )}
    </search>
  );
}
