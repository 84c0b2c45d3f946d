import { CombinedGraphQLErrors } from '@apollo/client';
import { useQuery } from '@apollo/client/react';
import { DeviceTimelineDocument, type TimelineEntryFragment } from '../generated/operations';
import { Empty } from '../shared/notices';
import { QueryState } from '../shared/QueryState';

const SHOWN = 20;
const KINDS = { ADDED: 'Added', CHANGED: 'Changed', REMOVED: 'Removed' };

const when = (time: string) =>
  new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });

const text = (value: unknown) =>
  typeof value === 'string' ? value : value === null ? 'none' : JSON.stringify(value);

/** `history` takes no arguments, so it is bad input only where the gateway keeps none. */
const isOff = (error: Error | undefined) =>
  CombinedGraphQLErrors.is(error) &&
  error.errors.some(
    ({ path, extensions }) => path?.[0] === 'history' && extensions?.code === 'BAD_USER_INPUT',
  );

function Entry({ change: { seenAt, kind, values, write } }: { change: TimelineEntryFragment }) {
  // `rawHealth` and its like repeat a value as ASM spells it.
  const shown = kind === 'CHANGED' ? values.filter(({ path }) => !path.startsWith('raw')) : [];
  return (
    <li>
      <time dateTime={seenAt}>{when(seenAt)}</time>
      <div>
        {shown.length === 0 && KINDS[kind]}
        {shown.map(({ path, before, after }) => (
          <p key={path}>
            <code>{path}</code> {text(before)} → <b>{text(after)}</b>
          </p>
        ))}
        {write && (
          <small>
            Around {write.operation}
            {write.caller && ` by ${write.caller}`}
          </small>
        )}
      </div>
    </li>
  );
}

export function DeviceTimeline({ id }: { id: string }) {
  const result = useQuery(DeviceTimelineDocument, {
    variables: { id, last: SHOWN },
    errorPolicy: 'all',
    fetchPolicy: 'no-cache',
  });
  if (isOff(result.error))
    return (
      <Empty>
        History is off on this gateway. <code>GATEWAY_HISTORY_URL</code> turns it on, and{' '}
        <code>npm start -- --history</code> shows it in the demo.
      </Empty>
    );
  return (
    <QueryState what="changes" result={result}>
      {({ history, device }) => {
        if (!device) return !result.error && <Empty>This device is gone.</Empty>;
        if (!device.changes) return null;
        const { nodes, totalCount } = device.changes;
        return (
          <>
            <ul className="timeline">
              {[...nodes].reverse().map((change) => (
                <Entry key={change.cursor} change={change} />
              ))}
            </ul>
            <small>
              {nodes.length === 0 ? 'No changes' : `${nodes.length} of ${totalCount} changes`}
              {history?.since && ` since ${when(history.since)}`}
            </small>
          </>
        );
      }}
    </QueryState>
  );
}
