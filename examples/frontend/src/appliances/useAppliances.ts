import { useQuery } from '@apollo/client/react';
import { ApplianceKeysDocument } from '../generated/operations';
import { useSharedRetry } from '../shared/useSharedRetry';

export function useAppliances() {
  const { data, error, refetch } = useQuery(ApplianceKeysDocument);
  // No panel shows this failure, so it is retried with theirs.
  useSharedRetry(error && (() => refetch().catch(() => undefined)));
  const keys = data?.appliances.flatMap(({ key }) => key ?? []) ?? [];
  return { keys, areSeveral: keys.length > 1 };
}
