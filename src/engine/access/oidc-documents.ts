import { toError } from '../../base/errors.js';

const TIMEOUT_MS = 5000;

/** By the code of the connection's error. The first that fits counts. */
const CAUSES: [code: RegExp, cause: string][] = [
  [/^(?:ENOTFOUND|EAI_)/, 'DNS does not find its host'],
  [/^ECONNREFUSED$/, 'the connection was refused'],
  [/^CERT_(?:HAS_EXPIRED|NOT_YET_VALID)$/, "its certificate is not valid at this machine's date"],
  [/^ERR_TLS_CERT_ALTNAME_INVALID$/, 'its certificate is for another host'],
  [
    /SELF_SIGNED|^UNABLE_TO_(?:GET_ISSUER|VERIFY_LEAF)|^CERT_UNTRUSTED$/,
    'its certificate is not trusted. Start the gateway with NODE_EXTRA_CA_CERTS set to a PEM file of the authorities that signed it',
  ],
  [/^ERR_SSL_|^EPROTO$/, 'the TLS handshake failed'],
];

function causeOf(thrown: unknown): string {
  const outer = toError(thrown);
  if (outer.name === 'TimeoutError') return `it did not answer within ${TIMEOUT_MS / 1000} s`;
  // The parser's own message quotes the body.
  if (outer.name === 'SyntaxError') return 'its answer is not JSON';
  // All that `fetch` says itself is "fetch failed".
  const error = toError(outer.cause ?? outer);
  if (!('code' in error)) return error.message;
  const code = String(error.code);
  const [, cause = error.message] = CAUSES.find(([pattern]) => pattern.test(code)) ?? [];
  return `${cause} (${code})`;
}

/** Reads one of an issuer's JSON documents, or throws an error that tells the operator why not. */
export async function readDocument(url: string): Promise<unknown> {
  try {
    const response = await fetch(url, {
      headers: { accept: 'application/json, application/jwk-set+json' },
      redirect: 'manual',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    if (response.ok) return await response.json();
    await response.body?.cancel();
    const note = response.headers.has('location') ? ', and redirects are not followed' : '';
    throw new Error(`it answers HTTP ${response.status}${note}`);
  } catch (error) {
    throw new Error(`${url}: ${causeOf(error)}`);
  }
}
