import { createPrivateKey, X509Certificate } from 'node:crypto';
import { createSecureContext } from 'node:tls';
import { toError } from '../base/errors.js';
import type { Settings } from './definitions.js';
import { readPemFile } from './files.js';
import { SettingsError } from './read.js';

/** The certificate and key with which to serve HTTPS, if there are any. They are known to fit. */
export function readCertificate({
  tlsCertFile,
  tlsKeyFile,
}: Settings): { cert: string; key: string } | undefined {
  if (!tlsCertFile || !tlsKeyFile) return undefined;
  const cert = readPemFile('GATEWAY_TLS_CERT_FILE', tlsCertFile);
  const key = readPemFile('GATEWAY_TLS_KEY_FILE', tlsKeyFile);
  try {
    createSecureContext({ cert, key });
    // OpenSSL takes a key of another kind than the certificate's, and then fails every handshake.
    if (!new X509Certificate(cert).checkPrivateKey(createPrivateKey(key)))
      throw new Error("the key is not the certificate's");
    return { cert, key };
  } catch (error) {
    throw new SettingsError(
      `GATEWAY_TLS_CERT_FILE and GATEWAY_TLS_KEY_FILE do not make a usable pair (${toError(error).message}).`,
    );
  }
}
