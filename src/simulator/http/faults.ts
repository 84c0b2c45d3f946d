import { Refusal } from '../refusal.js';
import type { Fault, SimulatorCall } from '../types.js';
import { type EncodedReply, encodeReply, valueReply } from '../wire/reply.js';
import type { Format } from '../wire/request-body.js';
import { refusalReply } from './api.js';
import { loginPage } from './pages.js';

export class FaultList {
  #armed: { fault: Fault; matched: number; struck: number }[] = [];

  add(fault: Fault): void {
    this.#armed.push({ fault, matched: 0, struck: 0 });
  }

  clear(): void {
    this.#armed = [];
  }

  /** The fault that strikes this call, if any: the earliest one that is due. */
  strike(call: SimulatorCall): Fault | undefined {
    for (const armed of this.#armed) {
      const { times = Number.POSITIVE_INFINITY, every = 1 } = armed.fault;
      if (armed.struck >= times || !matches(armed.fault, call)) continue;
      if (++armed.matched % every !== 0) continue;
      armed.struck++;
      return armed.fault;
    }
    return undefined;
  }
}

function matches(fault: Fault, call: SimulatorCall): boolean {
  const path = call.path.replace(/^\/Api\/V1(?=\/)/i, '');
  if (fault.method && fault.method.toUpperCase() !== call.method) return false;
  if (fault.path === undefined) return path !== call.path && !path.startsWith('/Authenticate');
  // Unlike test, search keeps no state in a pattern with the g flag.
  return typeof fault.path === 'string'
    ? path.startsWith(fault.path)
    : path.search(fault.path) >= 0;
}

/** What to send in place of the healthy reply; undefined for a hang. */
export function faultyReply(
  fault: Fault,
  call: SimulatorCall,
  format: Format,
  answer: () => EncodedReply,
): EncodedReply | undefined {
  const spoilsRead = call.method === 'GET' && (fault.kind === 'cut' || fault.kind === 'reset');
  const healthy = fault.afterEffect || spoilsRead ? answer() : undefined;
  switch (fault.kind) {
    case 'hang':
      return undefined;
    case 'loginPage':
      return loginPage();
    case 'redirect':
      return { status: fault.status ?? 302, headers: { location: '/login' }, pieces: [] };
    case 'status': {
      const refusal = new Refusal(fault.status ?? 500, 'The simulator was told to fail this call.');
      const reply = refusalReply(refusal, fault.body ?? format);
      return { ...reply, headers: { ...reply.headers, ...fault.headers } };
    }
    case 'cut':
    case 'reset':
      return firstHalf(healthy, format);
  }
}

function firstHalf(healthy: EncodedReply | undefined, format: Format): EncodedReply {
  // Half of an empty body, or of a count, would still be valid.
  const isDocument = /^[[{<]/.test(healthy?.pieces[0]?.toString('latin1', 0, 1) ?? '');
  const whole =
    healthy && isDocument ? healthy : encodeReply(valueReply('Response', { id: 'lost' }), format);
  const bytes = Buffer.concat(whole.pieces);
  return { ...whole, pieces: [bytes.subarray(0, Math.ceil(bytes.length / 2))] };
}
