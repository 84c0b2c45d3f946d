import type { Health } from '../generated/operations';
import './health.css';

/** Each has a sign as well as a colour, for those who cannot tell red from green. */
export const HEALTH: Record<Health, { label: string; sign: string }> = {
  GREEN: { label: 'Healthy', sign: '✓' },
  YELLOW: { label: 'Warning', sign: '!' },
  RED: { label: 'Critical', sign: '✕' },
  UNKNOWN: { label: 'Unknown', sign: '?' },
  SERVICE_MODE: { label: 'Service mode', sign: 'S' },
  NA: { label: 'Not applicable', sign: '–' },
  OTHER: { label: 'Other', sign: '~' },
};

export function HealthBadge({ health }: { health: Health | null | undefined }) {
  const shown = health ?? 'UNKNOWN';
  return (
    <span className="health" data-health={shown}>
      <b aria-hidden="true">{HEALTH[shown].sign}</b>
      {HEALTH[shown].label}
    </span>
  );
}

/** The others are PowerFlex Manager's, which has no chassis. */
const OF_BLADES: Health[] = ['GREEN', 'YELLOW', 'RED', 'UNKNOWN', 'OTHER'];

export function HealthLegend() {
  return (
    <ul className="legend" aria-label="Legend">
      {OF_BLADES.map((health) => (
        <li key={health}>
          <HealthBadge health={health} />
        </li>
      ))}
    </ul>
  );
}
