/** How a stream of JSON values is written into one HTTP body. */
export interface Framing {
  contentType: string;
  start: string;
  before: string;
  after: string;
  end: string;
  /** Whether clients subscribe again when the body closes without `end`. */
  isResumable?: boolean;
  /** Ends an event from which a client can resume, before `after`. */
  withCursor?(cursor: string): string;
  /** Keeps an idle connection open. */
  heartbeat?: string;
}

export const EVENT_STREAM: Framing = {
  contentType: 'text/event-stream',
  start: ':\n\n',
  before: 'event: next\ndata: ',
  after: '\n\n',
  end: 'event: complete\ndata:\n\n',
  isResumable: true,
  withCursor: (cursor) => `\nid: ${cursor}`,
  heartbeat: ':\n\n',
};

const PART = '\r\nContent-Type: application/json; charset=utf-8\r\n\r\n';

/** A part is followed at once by the next boundary, since that is what makes a client deliver it. */
export const MULTIPART: Framing = {
  contentType: 'multipart/mixed; boundary="-"',
  start: '\r\n---',
  before: PART,
  after: '\r\n---',
  end: '--\r\n',
};

/** Apollo iOS compares content types as text, so these two have no quotes or charset to spare. */
const APOLLO_PART = '\r\nContent-Type: application/json\r\n\r\n';

export const APOLLO_DEFER: Framing = {
  ...MULTIPART,
  contentType: 'multipart/mixed; boundary="-"; deferSpec=20220824',
  before: APOLLO_PART,
};

export const APOLLO_SUBSCRIPTION: Framing = {
  contentType: 'multipart/mixed; boundary="graphql"; subscriptionSpec=1.0',
  start: '\r\n--graphql',
  before: `${APOLLO_PART}{"payload":`,
  after: '}\r\n--graphql',
  end: '--\r\n',
  heartbeat: `${APOLLO_PART}{}\r\n--graphql`,
};
