import { useEffect, useState } from 'react';

const PAUSE_MS = 250;

/** Follows a value once typing pauses: each request costs the appliance calls. */
export function useDebounced<Value>(value: Value): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}
