import { CombinedGraphQLErrors } from '@apollo/client';
import type { ReactNode } from 'react';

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

/** One failed ASM call can fail a field in every row, so equal messages are shown once. */
const describe = (error: Error) =>
  CombinedGraphQLErrors.is(error)
    ? [...new Set(error.errors.map(({ message }) => message))].join(' ')
    : `The request to the gateway failed. ${error.message}`;

export function Failure({ error, onRetry }: { error: Error; onRetry?: () => unknown }) {
  return (
    <div className="failure" role="alert">
      <span>{describe(error)}</span>
      {onRetry && (
        <button type="button" onClick={() => onRetry()}>
          Try again
        </button>
      )}
    </div>
  );
}
