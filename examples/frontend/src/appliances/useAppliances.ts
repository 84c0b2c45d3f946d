import { useQuery } from '@apollo/client/react';
import { ApplianceKeysDocument } from '../generated/operations';

export function useAppliances() {
  const { data } = useQuery(ApplianceKeysDocument);
  const keys = data?.appliances.flatMap(({ key }) => key ?? []) ?? [];
  return { keys, areSeveral: keys.length > 1 };
}
