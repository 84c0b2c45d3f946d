import { badResponse, GatewayError } from '../base/errors.js';
import type { Channel, Sender } from './http/channel.js';
import { asmDetails, statusError } from './http/status-errors.js';
import type { HttpReply } from './http/transport.js';
import { BASE_PATH } from './paths.js';
import type { ApiKey } from './signing.js';
import { MEDIA_TYPES, parseDocument, writeDocument } from './wire/document.js';
import { type Format, isRow, unwrapScalar } from './wire/value.js';

export interface Account {
  username: string;
  password: string;
  domain: string;
  /** The service account is the operator's to mend; any other is the caller's. */
  owner: 'service' | 'caller';
}

export interface Login extends ApiKey {
  role: string | null;
}

const wantsBearer = (reply: HttpReply) =>
  /bearer/i.test(reply.headers['www-authenticate'] ?? '') ||
  /bearer|access[_ ]token/i.test(reply.body.toString('latin1', 0, 4096));

function refusal(reply: HttpReply, account: Account): GatewayError {
  const secrets = [account.password];
  const asm = asmDetails(reply, secrets);
  if (wantsBearer(reply)) {
    const message =
      'The server at ASM_URL wants a bearer login, as PowerFlex Manager 4 does. The gateway supports only the signed API of ASM 8.';
    return new GatewayError('ASM_AUTH_FAILED', message, { asm });
  }
  if (reply.status === 404 || reply.status === 405) {
    // No status in the details: a 404 there would read as "no such item".
    const message = `There is no ASM login at ${BASE_PATH}/Authenticate (HTTP ${reply.status}). Check ASM_URL.`;
    return new GatewayError('ASM_ERROR', message);
  }
  if (reply.status < 400 || reply.status === 429 || reply.status >= 500) {
    return statusError(reply, secrets);
  }
  if (account.owner === 'caller') {
    return new GatewayError('UNAUTHENTICATED', 'ASM refused this user name and password.');
  }
  const message = `ASM refused the service account's login (HTTP ${reply.status}). Check ASM_USERNAME, ASM_PASSWORD and ASM_DOMAIN.`;
  return new GatewayError('ASM_AUTH_FAILED', message);
}

function readLogin(reply: HttpReply, account: Account): Login {
  const { value } = parseDocument(reply.body, reply.headers['content-type'] ?? '', false);
  const [apiKey, apiSecret, role] = ['apiKey', 'apiSecret', 'role'].map((name) => {
    const text = isRow(value) ? unwrapScalar(value[name]) : null;
    return typeof text === 'string' ? text.trim() : null;
  });
  if (apiKey && apiSecret) return { apiKey, apiSecret, role: role ?? null };
  if (wantsBearer(reply)) throw refusal(reply, account);
  throw badResponse("ASM's answer to the login holds no API key. Check ASM_URL.");
}

export async function logIn(
  channel: Channel,
  account: Account,
  format: Format,
  sender: Sender,
): Promise<Login> {
  const { username: userName, domain, password } = account;
  const value = { userName, domain, password };
  const request = {
    method: 'POST',
    target: `${BASE_PATH}/Authenticate`,
    headers: { accept: MEDIA_TYPES[format], 'content-type': MEDIA_TYPES[format] },
    body: writeDocument({ format, root: 'AuthenticateRequest', value }),
  } as const;
  try {
    const reply = await channel.send(() => request, sender, true);
    if (reply.status >= 300) throw refusal(reply, account);
    const login = readLogin(reply, account);
    channel.observer.login?.(true);
    return login;
  } catch (error) {
    channel.observer.login?.(false);
    throw error;
  }
}
