import type { ApolloClient } from '@apollo/client';
import { useApolloClient, useSubscription } from '@apollo/client/react';
import { useEffect } from 'react';
import { DeviceChangesDocument, DevicePageDocument } from '../generated/operations';
import { hasCode } from '../shared/errors';
import { usePageIsVisible } from '../shared/usePageIsVisible';

const POLL_MS = 15_000;

// A change can move a device onto the page or off it, so the whole page is read again.
// A failure arrives in the list's own result.
const readAgain = (client: ApolloClient) =>
  client.refetchQueries({ include: [DevicePageDocument] }).catch(() => undefined);

/** Keeps the device list current: by the change feed, or by polling while there is none. */
export function useFreshDevices() {
  const client = useApolloClient();
  const isVisible = usePageIsVisible();
  const { error, restart } = useSubscription(DeviceChangesDocument, {
    // Over HTTP/1.1, all tabs share six connections. A hidden tab gives its own back.
    skip: !isVisible,
    fetchPolicy: 'no-cache',
    // The first event is empty. Reading after it catches what changed before the feed began.
    onData: () => readAgain(client),
  });

  useEffect(() => {
    if (!error || !isVisible) return;
    // The mirror is off, or does not serve this caller. Any other failure may pass.
    const hasNoFeed = hasCode(error, 'BAD_USER_INPUT', 'FORBIDDEN');
    const timer = setInterval(() => {
      readAgain(client);
      if (!hasNoFeed) restart();
    }, POLL_MS);
    return () => clearInterval(timer);
  }, [client, error, isVisible, restart]);
}
