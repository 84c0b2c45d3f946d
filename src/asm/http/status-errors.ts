import { type ErrorDetails, GatewayError, outage, PassingError } from '../../base/errors.js';
import { redactMessage } from '../secrets.js';
import { parseDocument } from '../wire/document.js';
import { forEachRow, unwrapScalar } from '../wire/value.js';
import type { HttpReply } from './transport.js';

const MAX_ERROR_BODY_BYTES = 64 * 1024;

/** The shape of ASM's error body is not established, so its two known properties are sought at any depth. */
export function asmDetails(
  reply: HttpReply,
  secrets: readonly string[],
): NonNullable<ErrorDetails['asm']> {
  const messages = new Set<string>();
  let code: string | undefined;
  try {
    const body = reply.body.subarray(0, MAX_ERROR_BODY_BYTES);
    forEachRow(parseDocument(body, reply.headers['content-type'] ?? '', false).value, (row) => {
      const [message, messageCode] = [row.displayMessage, row.messageCode].map(unwrapScalar);
      if (typeof message === 'string' && message !== '') messages.add(message);
      if (typeof messageCode === 'string' && messageCode !== '') code ??= messageCode;
    });
  } catch {
    // An unreadable body leaves the status, which still says what happened.
  }
  return {
    status: reply.status,
    ...(messages.size > 0 ? { message: redactMessage([...messages].join(' '), secrets) } : {}),
    ...(code ? { code: redactMessage(code, secrets) } : {}),
  };
}

export function statusError(reply: HttpReply, secrets: readonly string[]): GatewayError {
  const asm = asmDetails(reply, secrets);
  const { status } = asm;
  const said = `HTTP ${status}${asm.message ? `: ${asm.message}` : '.'}`;
  if (status < 400) {
    const message = `ASM answered with a redirect (HTTP ${status}), which the gateway does not follow. Check ASM_URL.`;
    return new GatewayError('ASM_BAD_RESPONSE', message, { asm });
  }
  if (status === 401) {
    const message = `ASM refused a freshly issued key or token with ${said} Run \`asm-gateway doctor\` to check the clock and the account.`;
    return new GatewayError('ASM_AUTH_FAILED', message, { asm });
  }
  if (status === 403) {
    return new GatewayError('FORBIDDEN', `ASM denies this to the ASM user, with ${said}`, { asm });
  }
  if ([429, 502, 503, 504].includes(status)) {
    return outage(`ASM is unavailable, with ${said}`, { asm });
  }
  const Failure = status === 500 ? PassingError : GatewayError;
  return new Failure('ASM_ERROR', `ASM answered ${said}`, { asm });
}
