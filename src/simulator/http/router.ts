import type { Appliance } from '../appliance.js';
import { Refusal } from '../refusal.js';
import type { Account } from '../types.js';
import type { Reply } from '../wire/reply.js';
import type { RequestBody } from '../wire/request-body.js';

/** A signed call, as an operation sees it. */
export interface ApiCall {
  appliance: Appliance;
  account: Account;
  query: URLSearchParams;
  body: RequestBody;
}

/** Takes the values of the path's `{placeholders}`, in order. */
type Operation = (call: ApiCall, ...pathValues: string[]) => Reply;

export interface Route {
  method: string;
  segments: string[];
  writes: boolean;
  operation: Operation;
}

type Signature = `${'GET' | 'POST' | 'PUT' | 'DELETE'} /${string}`;

export function route(signature: Signature, operation: Operation): Route {
  const [method = '', path = ''] = signature.split(' ');
  return { method, segments: path.split('/').slice(1), writes: method !== 'GET', operation };
}

/** A POST that only asks a question. */
export const readingRoute = (signature: Signature, operation: Operation): Route => ({
  ...route(signature, operation),
  writes: false,
});

const isPlaceholder = (segment = ''): boolean => segment.startsWith('{');

const placeholderCount = ({ segments }: Route): number => segments.filter(isPlaceholder).length;

export function decodeSegments(path: string): string[] {
  try {
    return path.replace(/\/$/, '').split('/').slice(1).map(decodeURIComponent);
  } catch {
    throw new Refusal(400, 'The path is not properly percent-encoded.');
  }
}

/** A literal segment wins over a placeholder, so `/ManagedDevice/count` is never a device. */
export function matchRoute(routes: Route[], method: string, path: string) {
  const given = decodeSegments(path);
  const candidates = routes.filter(
    ({ segments }) =>
      segments.length === given.length &&
      segments.every((segment, index) => segment === given[index] || isPlaceholder(segment)),
  );
  if (candidates.length === 0) throw new Refusal(404, 'There is no such resource.');
  const [match] = candidates
    .filter((candidate) => candidate.method === method)
    .sort((a, b) => placeholderCount(a) - placeholderCount(b));
  if (!match) throw new Refusal(405, `This resource does not take ${method}.`);
  return { ...match, pathValues: given.filter((_, index) => isPlaceholder(match.segments[index])) };
}
