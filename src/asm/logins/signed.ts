import { GatewayError } from '../../base/errors.js';
import type { Channel, Sender } from '../http/channel.js';
import { statusError } from '../http/status-errors.js';
import type { HttpReply } from '../http/transport.js';
import {
  type Account,
  absentLogin,
  type FailedLogin,
  isUnavailable,
  type Login,
  type LoginMethod,
  refusedLogin,
  seemsAbsent,
} from '../login.js';
import { BASE_PATH } from '../paths.js';
import { ASM, POWERFLEX_3 } from '../product.js';
import { signedHeaders } from '../signing.js';
import { MEDIA_TYPES, writeDocument } from '../wire/document.js';
import type { Format } from '../wire/value.js';
import { propertiesIn } from './reply.js';

const PATH = `${BASE_PATH}/Authenticate`;
const POWERFLEX_DOMAIN = 'VXFMLOCAL';

const wantsBearer = ({ headers, body }: HttpReply) =>
  /bearer/i.test(headers['www-authenticate'] ?? '') ||
  /bearer|access[_ ]token/i.test(body.toString('latin1', 0, 4096));

function failure(reply: HttpReply, account: Account): FailedLogin {
  if (wantsBearer(reply)) {
    const message =
      'The server at ASM_URL wants a bearer login, as PowerFlex Manager 4 does. Leave ASM_LOGIN unset, and check that /rest/auth/login can be reached there.';
    return { verdict: 'absent', reply, error: new GatewayError('ASM_AUTH_FAILED', message) };
  }
  if (seemsAbsent(reply)) return absentLogin(reply, PATH);
  if (isUnavailable(reply)) throw statusError(reply, [account.password]);
  if (reply.status === 500) {
    // It may be how a password is refused, so it must not count as passing and be repeated.
    return { verdict: 'refused', reply, error: statusError(reply, [account.password]).final() };
  }
  const hint =
    account.domain === POWERFLEX_DOMAIN
      ? ''
      : ` On PowerFlex Manager 3, the domain of local users is ${POWERFLEX_DOMAIN}.`;
  return refusedLogin(reply, account, 'ASM_USERNAME, ASM_PASSWORD and ASM_DOMAIN', hint);
}

/** The login of ASM and PowerFlex Manager 3: a key, with which each call is signed. */
export class SignedLogin implements LoginMethod {
  constructor(
    private readonly channel: Channel,
    private readonly format: Format,
  ) {}

  async logIn(account: Account, sender: Sender): Promise<Login | FailedLogin> {
    const { format } = this;
    const { username: userName, domain, password } = account;
    const request = {
      method: 'POST',
      target: PATH,
      headers: { accept: MEDIA_TYPES[format], 'content-type': MEDIA_TYPES[format] },
      body: writeDocument({
        format,
        root: 'AuthenticateRequest',
        value: { userName, domain, password },
      }),
    } as const;
    const reply = await this.channel.send(() => request, sender, true);
    const read = propertiesIn(reply);
    const key = { apiKey: read('apiKey'), apiSecret: read('apiSecret') };
    if (!key.apiKey || !key.apiSecret) return failure(reply, account);
    return {
      // Only the successor's answer has a `userId`.
      product: read('userId') || read('domain') === POWERFLEX_DOMAIN ? POWERFLEX_3 : ASM,
      role: read('role') || null,
      secrets: Object.values(key),
      headers: (method, path, time) => signedHeaders(key, method, path, time),
    };
  }
}
