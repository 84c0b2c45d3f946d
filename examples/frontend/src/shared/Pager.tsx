import { useState } from 'react';
import { Button } from './Button';

/** Remembers the cursor of each page passed, to go back by. */
export function usePaging(first: number) {
  const [cursors, setCursors] = useState<string[]>([]);
  return {
    variables: { first, after: cursors.at(-1) },
    offset: cursors.length * first,
    forward: (cursor: string) => setCursors([...cursors, cursor]),
    back: () => setCursors(cursors.slice(0, -1)),
  };
}

interface Props {
  paging: ReturnType<typeof usePaging>;
  loading: boolean;
  connection: {
    totalCount?: number | null;
    pageInfo: { hasNextPage: boolean; endCursor?: string | null };
    nodes: unknown[];
  };
}

export function Pager({ paging, loading, connection: { totalCount, pageInfo, nodes } }: Props) {
  const { offset } = paging;
  const next = pageInfo.hasNextPage && pageInfo.endCursor;
  if (offset === 0 && nodes.length === 0) return null;
  const range = nodes.length > 0 ? `${offset + 1}–${offset + nodes.length}` : '0';
  return (
    <nav className="pager" aria-label="Pages">
      <span role="status">{loading ? 'Loading…' : `${range} of ${totalCount ?? '?'}`}</span>
      <Button disabled={loading || offset === 0} onClick={paging.back}>
        Previous
      </Button>
      <Button disabled={loading || !next} onClick={() => next && paging.forward(next)}>
        Next
      </Button>
    </nav>
  );
}
