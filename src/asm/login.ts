import { GatewayError } from '../base/errors.js';
import type { Sender } from './http/channel.js';
import type { HttpReply } from './http/transport.js';
import type { Product } from './product.js';

export interface Account {
  username: string;
  password: string;
  domain: string;
  /** The service account is the operator's to mend; any other is the caller's. */
  owner: 'service' | 'caller';
}

/** What a login gave, and how calls show it. */
export interface Login {
  product: Product;
  role: string | null;
  secrets: readonly string[];
  headers(method: string, path: string, applianceTime: number): Record<string, string>;
  /** For one that is known to expire: when to get the next, in epoch milliseconds, and how. */
  renewal?: { dueAt: number; renew(sender: Sender): Promise<Login> };
}

/** `absent`: the appliance seems not to have this kind of login. */
export interface FailedLogin {
  verdict: 'absent' | 'refused';
  reply: HttpReply;
  error: GatewayError;
}

/** One way of logging in. It throws where the appliance gave no verdict. */
export interface LoginMethod {
  logIn(account: Account, sender: Sender): Promise<Login | FailedLogin>;
}

export function refusedLogin(
  reply: HttpReply,
  { owner }: Account,
  settings: string,
  hint = '',
): FailedLogin {
  const error =
    owner === 'caller'
      ? new GatewayError('UNAUTHENTICATED', `ASM refused this user name and password.${hint}`)
      : new GatewayError(
          'ASM_AUTH_FAILED',
          `ASM refused the service account's login (HTTP ${reply.status}). Check ${settings}.${hint}`,
        );
  return { verdict: 'refused', reply, error };
}

/** It has no status in its details: a 404 there would read as "no such item". */
export function absentLogin(reply: HttpReply, path: string): FailedLogin {
  const { status } = reply;
  const code = status < 400 ? 'ASM_BAD_RESPONSE' : 'ASM_ERROR';
  const answer = status < 300 ? 'its answer holds no key or token' : `HTTP ${status}`;
  const error = new GatewayError(
    code,
    `There is no ASM login at ${path} (${answer}). Check ASM_URL.`,
  );
  return { verdict: 'absent', reply, error };
}

export const seemsAbsent = ({ status }: HttpReply) =>
  status < 400 || [404, 405, 501].includes(status);

export const isUnavailable = ({ status }: HttpReply) => status === 429 || status > 501;
