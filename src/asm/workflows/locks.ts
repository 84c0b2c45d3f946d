import { createHash } from 'node:crypto';
import type { AsmClient } from '../client.js';
import type { Resource } from '../model/resource.js';

/** The objects of a resource share this many locks, so that a write to all of them can take every one. */
const LOCKS = 64;

/** Runs a write once no other to the same object is under way. It must not take another lock. */
export function withLock<T>(
  client: AsmClient,
  { path }: Resource,
  id: string,
  write: () => Promise<T>,
): Promise<T> {
  const lock = createHash('sha256').update(id).digest().readUInt8() % LOCKS;
  return client.exclusively(`${path} ${lock}`, write);
}

/** For a write that may change any object of a resource. */
export function withAllLocks<T>(
  client: AsmClient,
  { path }: Resource,
  write: () => Promise<T>,
): Promise<T> {
  const from = (lock: number): Promise<T> =>
    lock === LOCKS ? write() : client.exclusively(`${path} ${lock}`, () => from(lock + 1));
  return from(0);
}
