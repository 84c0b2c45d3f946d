import { useRef } from 'react';

// `crypto.randomUUID` is missing on a page that is served over plain HTTP.
const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join('-');

/** Gives the same input the same key until it is answered, so that sending it again writes once. */
export function useIdempotencyKey() {
  const unanswered = useRef<{ input: string; key: string }>(undefined);
  return {
    keyFor(value: unknown): string {
      const input = JSON.stringify(value);
      if (unanswered.current?.input !== input) unanswered.current = { input, key: newKey() };
      return unanswered.current.key;
    },
    answered() {
      unanswered.current = undefined;
    },
  };
}
