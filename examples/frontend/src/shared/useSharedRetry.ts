import { useEffect } from 'react';

const retries = new Set<() => unknown>();

/** An outage fails every panel at once, so the function returned retries all that has failed. */
export function useSharedRetry(retry: (() => unknown) | undefined) {
  useEffect(() => {
    if (!retry) return;
    retries.add(retry);
    return () => void retries.delete(retry);
  }, [retry]);
  return () => {
    for (const each of [...retries]) each();
  };
}
