import type { OriginFragment } from '../generated/operations';
import { useAppliances } from './useAppliances';
import './appliances.css';

/** Says where something is, if there is more than one place. */
export function ApplianceTag({ appliance }: { appliance: OriginFragment | null | undefined }) {
  const { areSeveral } = useAppliances();
  return areSeveral && <span className="appliance">{appliance?.key}</span>;
}
