/** How a stream of JSON values is written into one HTTP body. */
export interface Framing {
  contentType: string;
  start: string;
  before: string;
  after: string;
  end: string;
  /** Keeps an idle connection open. */
  heartbeat?: string;
}

export const EVENT_STREAM: Framing = {
  contentType: 'text/event-stream',
  start: ':\n\n',
  before: 'event: next\ndata: ',
  after: '\n\n',
  end: 'event: complete\ndata:\n\n',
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

export const APOLLO_MULTIPART: Framing = {
  contentType: 'multipart/mixed; boundary="graphql"; subscriptionSpec="1.0"',
  start: '\r\n--graphql',
  before: `${PART}{"payload":`,
  after: '}\r\n--graphql',
  end: '--\r\n',
  heartbeat: `${PART}{}\r\n--graphql`,
};
