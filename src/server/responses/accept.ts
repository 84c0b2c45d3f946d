import { HttpError } from '../http-errors.js';
import { APOLLO_MULTIPART, EVENT_STREAM, type Framing, MULTIPART } from './framings.js';

/** The forms in which a client takes each kind of answer. */
export interface Accepted {
  single: 'application/json' | 'application/graphql-response+json' | Framing;
  /** For `@defer` and `@stream`. Without it, there is a single answer. */
  parts?: Framing | undefined;
  events?: Framing | undefined;
}

const JSON_TYPES: Record<string, Accepted['single']> = {
  '*/*': 'application/json',
  'application/*': 'application/json',
  'application/json': 'application/json',
  'application/graphql-response+json': 'application/graphql-response+json',
};

export function acceptedBy({ headers }: Request): Accepted {
  const accept = (headers.get('accept') || '*/*').toLowerCase();
  const types = accept.split(',').map((entry) => entry.split(';', 1)[0]?.trim() ?? '');
  const sse = types.includes('text/event-stream') ? EVENT_STREAM : undefined;
  const multipart = types.includes('multipart/mixed') ? MULTIPART : undefined;
  const json = types.find((type) => Object.hasOwn(JSON_TYPES, type));
  const single = (json && JSON_TYPES[json]) || multipart || sse;
  if (!single)
    throw new HttpError(406, 'Accept application/json or application/graphql-response+json.');
  // A client that names only a later draft could not read parts in the form of 2022.
  const wantsOtherParts = accept.includes('incrementalspec') && !accept.includes('deferspec');
  return {
    single,
    parts: wantsOtherParts ? undefined : (multipart ?? sse),
    events: accept.includes('subscriptionspec')
      ? APOLLO_MULTIPART
      : (sse ?? multipart ?? (types.includes('*/*') ? EVENT_STREAM : undefined)),
  };
}
