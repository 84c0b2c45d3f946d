import type { IncomingHttpHeaders } from 'node:http';
import type { Account, SimulatorCall } from '../types.js';
import type { Reply } from '../wire/reply.js';
import type { Format } from '../wire/request-body.js';

/** How a product lets callers in. Its methods throw a `Refusal`. */
export interface Gate {
  /** What the paths of the API begin with. */
  prefix: RegExp;
  /** What is sent to a caller who asks for neither. */
  defaultFormat: Format;
  /** Whether a 401 is a web page. */
  refusesInHtml: boolean;
  /** Answers a call that is about logging in, and no other. */
  answer(call: SimulatorCall, headers: IncomingHttpHeaders): Reply | undefined;
  /** The account that makes a call. */
  verify(call: SimulatorCall, headers: IncomingHttpHeaders): Account;
  forgetAll(): void;
}
