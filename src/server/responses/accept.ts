import { HttpError } from '../http-errors.js';
import {
  APOLLO_DEFER,
  APOLLO_SUBSCRIPTION,
  EVENT_STREAM,
  type Framing,
  MULTIPART,
} from './framings.js';
import { Preferences } from './preferences.js';

const JSON_TYPES = ['application/json', 'application/graphql-response+json'] as const;
const SSE = 'text/event-stream';
const MIXED = 'multipart/mixed';
const HTML = 'text/html';

type JsonType = (typeof JSON_TYPES)[number];

/** The forms in which a client takes each kind of answer. */
export interface Accepted {
  single: JsonType | Framing;
  /** For `@defer` and `@stream`. Without it, there is a single answer. */
  parts?: Framing | undefined;
  events?: Framing | undefined;
}

const preferencesOf = ({ headers }: Request) => new Preferences(headers.get('accept') || '*/*');

/** In the client's order. */
const jsonTypesIn = ({ names }: Preferences): JsonType[] => [
  ...new Set(
    names.flatMap((name) =>
      JSON_TYPES.filter((type) => [type, 'application/*', '*/*'].includes(name)),
    ),
  ),
];

export function acceptedBy(request: Request): Accepted {
  const accept = preferencesOf(request);
  const streams = accept.named(MIXED, SSE);
  const single = accept.best([...jsonTypesIn(accept), ...streams]);
  if (!single)
    throw new HttpError(406, 'Accept application/json or application/graphql-response+json.');
  const namesDefer = accept.mentions('deferspec');
  const ofParts = { [SSE]: EVENT_STREAM, [MIXED]: namesDefer ? APOLLO_DEFER : MULTIPART };
  // A client that names only a later draft could not read parts in the form of 2022.
  const parts = accept.best(accept.mentions('incrementalspec') && !namesDefer ? [] : streams);
  const isApollo = accept.mentions('subscriptionspec');
  const ofEvents = { [SSE]: EVENT_STREAM, [MIXED]: isApollo ? APOLLO_SUBSCRIPTION : MULTIPART };
  const events = accept.best([
    ...(isApollo ? streams : streams.toReversed()),
    ...accept.named('*/*').map((): typeof SSE => SSE),
  ]);
  return {
    single: single === SSE || single === MIXED ? ofParts[single] : single,
    parts: parts && ofParts[parts],
    events: events && ofEvents[events],
  };
}

/** A batch has no other form than JSON, whatever weighs more. */
export function batchTypeFor(request: Request): JsonType {
  const accept = preferencesOf(request);
  const type = accept.best(jsonTypesIn(accept));
  if (!type) throw new HttpError(406, 'A batch needs `Accept: application/json`.');
  return type;
}

export function wantsPage(request: Request): boolean {
  if (request.method !== 'GET') return false;
  const accept = preferencesOf(request);
  return accept.best([...accept.named(HTML), ...JSON_TYPES, ...accept.named(SSE, MIXED)]) === HTML;
}

/** Parquet and NDJSON go by several media types, so any that holds the format's name counts. */
export function exportTypeFor(request: Request): string | undefined {
  const accept = preferencesOf(request);
  const named = ['ndjson', 'parquet'].flatMap(
    (format) => accept.names.find((name) => name.includes(format)) ?? [],
  );
  return accept.best([...named, 'text/csv', 'application/x-ndjson']);
}
