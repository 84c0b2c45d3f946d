import { useQuery } from '@apollo/client/react';
import { type DeviceFilter, DevicePageDocument } from '../generated/operations';
import { Empty } from '../shared/notices';
import { Pager, usePaging } from '../shared/Pager';
import { QueryState } from '../shared/QueryState';
import { DeviceTable } from './DeviceTable';

export function DeviceList({ filter }: { filter: DeviceFilter }) {
  const paging = usePaging(10);
  const result = useQuery(DevicePageDocument, {
    variables: { filter, ...paging.variables },
    errorPolicy: 'all',
    // A page that was seen before is shown at once, and read again.
    fetchPolicy: 'cache-and-network',
    nextFetchPolicy: (_, { reason, initialFetchPolicy }) =>
      reason === 'variables-changed' ? initialFetchPolicy : 'cache-first',
    // A read that is already under way may be older than the change that asks for this one.
    context: { queryDeduplication: false },
  });
  const isTurning = result.loading && !result.data;
  return (
    <QueryState what="devices" result={result}>
      {({ devices }) =>
        devices && (
          <>
            {devices.nodes.length > 0 ? (
              <DeviceTable devices={devices.nodes} />
            ) : (
              <Empty>No device matches.</Empty>
            )}
            <Pager paging={paging} loading={isTurning} connection={devices} />
          </>
        )
      }
    </QueryState>
  );
}
