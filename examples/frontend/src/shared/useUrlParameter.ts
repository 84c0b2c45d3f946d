import { useState } from 'react';

/** State that is kept in the page's address, so that it survives a reload and can be shared. */
export function useUrlParameter(name: string) {
  const [value, setValue] = useState(() => new URLSearchParams(location.search).get(name));
  function set(next: string | null) {
    const url = new URL(location.href);
    if (next === null) url.searchParams.delete(name);
    else url.searchParams.set(name, next);
    history.replaceState(null, '', url);
    setValue(next);
  }
  return [value, set] as const;
}
