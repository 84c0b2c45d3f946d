import type { ReactNode } from 'react';
import { Failure, Loading } from './notices';

interface Result<Data> {
  loading: boolean;
  error?: Error;
  data: Data | undefined;
  previousData?: Data;
  refetch(): Promise<unknown>;
}

interface Props<Data> {
  what: string;
  result: Result<Data>;
  children(data: Data): ReactNode;
}

/** Keeps the last answer in view while the next loads, and shows partial data under its error. */
export function QueryState<Data>({ what, result, children }: Props<Data>) {
  const { loading, error, refetch } = result;
  const data = result.data ?? (loading ? result.previousData : undefined);
  // A second failure arrives in `result`, like the first.
  const retry = () => refetch().catch(() => undefined);
  return (
    <div aria-busy={loading}>
      {error && !loading && <Failure error={error} onRetry={retry} />}
      {data ? children(data) : loading && <Loading what={what} />}
    </div>
  );
}
