import { useRef } from 'react';

// `crypto.randomUUID` is missing on a page that is served over plain HTTP.
const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join('-');

/** Gives the same input the same key, so that sending it again writes once. */
export function useIdempotencyKey() {
  const keys = useRef(new Map<string, string>());
  return {
    keyFor(value: unknown): string {
      const input = JSON.stringify(value);
      const key = keys.current.get(input) ?? newKey();
      keys.current.set(input, key);
      return key;
    },
    /** Call it once the outcome is known. The gateway would answer the old key as it did before. */
    forget(value: unknown) {
      keys.current.delete(JSON.stringify(value));
    },
  };
}
