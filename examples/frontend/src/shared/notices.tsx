import type { ReactNode } from 'react';
import { describe } from './errors';
import { useSharedRetry } from './useSharedRetry';

export function Loading({ what }: { what: string }) {
  return (
    <p className="notice" role="status">
      Loading {what}…
    </p>
  );
}

export function Empty({ children }: { children: ReactNode }) {
  return <p className="notice">{children}</p>;
}

export function Failure({ error, onRetry }: { error: Error; onRetry?: () => unknown }) {
  const retryAll = useSharedRetry(onRetry);
  return (
    <div className="failure" role="alert">
      <span>{describe(error)}</span>
      {onRetry && (
        <button
          type="button"
          onClick={({ currentTarget }) => {
            // This button is about to go, and would take the focus with it.
            currentTarget.closest<HTMLElement>('.panel')?.focus({ preventScroll: true });
            retryAll();
          }}
        >
          Try again
        </button>
      )}
    </div>
  );
}
