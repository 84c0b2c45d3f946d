import type { IncomingHttpHeaders } from 'node:http';
import type { Row } from '../rows.js';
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
  /** Turns a body into what is stored, where the two differ. */
  interpret?(sent: Row, stored: Row): Row;
  /** Answers the calls with which a client logs in and starts up, and no other. */
  answer(call: SimulatorCall, headers: IncomingHttpHeaders): Reply | undefined;
  /** The account that makes a call. */
  verify(call: SimulatorCall, headers: IncomingHttpHeaders): Account;
  forgetAll(): void;
}
