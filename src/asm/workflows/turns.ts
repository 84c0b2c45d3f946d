import { createHash } from 'node:crypto';
import type { AsmClient } from '../client.js';
import type { Resource } from '../model/resource.js';

/** The objects of a resource share this many turns, so that a write to all of them can take each. */
const TURNS = 64;

/** Runs a write once no other to the same object is under way. It must not ask for another turn. */
export function inTurn<T>(
  client: AsmClient,
  { path }: Resource,
  id: string,
  write: () => Promise<T>,
): Promise<T> {
  const turn = createHash('sha256').update(id).digest().readUInt8() % TURNS;
  return client.exclusively(`${path} ${turn}`, write);
}

/** For a write that may change any object of a resource. */
export function inTurnWithAll<T>(
  client: AsmClient,
  { path }: Resource,
  write: () => Promise<T>,
): Promise<T> {
  const from = (turn: number): Promise<T> =>
    turn === TURNS ? write() : client.exclusively(`${path} ${turn}`, () => from(turn + 1));
  return from(0);
}
