import { constants } from 'node:crypto';
import { TLSSocket } from 'node:tls';
import { buildConnector } from 'undici';
import { type GatewayError, outage, unavailable } from '../../base/errors.js';
import { bareHost, openTunnel } from './tunnel.js';

export interface TlsOptions {
  ca?: string | undefined;
  /** SHA-256 of the appliance's certificate, in hex. It stands in for the usual checks. */
  fingerprint?: string | undefined;
  legacy: boolean;
}

export const LEGACY_TLS = {
  minVersion: 'TLSv1',
  ciphers: 'DEFAULT:@SECLEVEL=0',
  secureOptions: constants.SSL_OP_LEGACY_SERVER_CONNECT,
} as const;

export const plainFingerprint = (fingerprint: string) =>
  fingerprint.replaceAll(':', '').toUpperCase();

/** Connections that failed before any request was sent, so that no write can have happened. */
export const connectFailures = new WeakSet<Error>();

/** Node has no code for a certificate that is too weak, only OpenSSL's words. */
export function weaknessOf({ message }: Error): string | undefined {
  if (/digest algorithm too weak/.test(message)) return 'is signed with SHA-1 or MD5';
  if (/CA certificate key too weak/.test(message)) return 'has an issuer whose key is too short';
  return /key too weak/.test(message) ? 'has a key that is too short' : undefined;
}

const UNVERIFIED =
  /CERT|SELF_SIGNED|UNABLE_TO_|HOSTNAME|^(?:UNSPECIFIED|INVALID_CA|INVALID_PURPOSE|PATH_LENGTH_EXCEEDED)$/;

function explain(error: Error, { legacy }: TlsOptions): GatewayError {
  const code = 'code' in error ? String(error.code) : 'no connection';
  const weakness = weaknessOf(error);
  if (weakness) {
    return unavailable(
      'APPLIANCE',
      `ASM's TLS certificate ${weakness} (${error.message}). Renew it, or set ASM_TLS_LEGACY=true.`,
    );
  }
  if (UNVERIFIED.test(code)) {
    return unavailable(
      'APPLIANCE',
      `ASM's TLS certificate could not be verified (${code === 'UNSPECIFIED' ? error.message : code}). Set ASM_CA_FILE to its issuer, or pin it with ASM_TLS_FINGERPRINT; \`asm-gateway doctor\` prints the fingerprint.`,
    );
  }
  const remedy = legacy
    ? 'ASM_TLS_LEGACY is already set'
    : 'if the appliance speaks only old TLS, set ASM_TLS_LEGACY=true';
  const failed = `The TLS handshake with ASM failed (${code}). Check that ASM_URL names an HTTPS port; ${remedy}.`;
  if (/SSL|TLS|EPROTO/.test(code)) return unavailable('APPLIANCE', failed);
  // An old server may hang up on a greeting that it does not know, but so does one that restarts.
  const hungUp = /before secure TLS connection/.test(error.message);
  return outage(hungUp ? failed : `ASM cannot be reached (${code}).`);
}

/** The TLS options apply only to connections to ASM; the process keeps its TLS defaults. */
export function createConnector(
  tls: TlsOptions,
  timeoutMs: number,
  proxy: string | undefined,
): buildConnector.connector {
  const pinned = tls.fingerprint && plainFingerprint(tls.fingerprint);
  const connect = buildConnector({
    timeout: timeoutMs,
    rejectUnauthorized: !pinned,
    ...(tls.ca ? { ca: tls.ca } : {}),
    ...(tls.legacy ? LEGACY_TLS : {}),
    // A resumed session shows no certificate to compare.
    ...(pinned ? { maxCachedSessions: 0 } : {}),
  });
  return (options, callback) => {
    const fail = (error: GatewayError) => {
      connectFailures.add(error);
      callback(error, null);
    };
    const verify: buildConnector.Callback = (error, socket) => {
      if (error) return fail(explain(error, tls));
      const shown = socket instanceof TLSSocket ? socket.getPeerCertificate().fingerprint256 : '';
      if (!pinned || plainFingerprint(shown ?? '') === pinned) return callback(null, socket);
      socket.destroy();
      return fail(
        unavailable(
          'APPLIANCE',
          "ASM's TLS certificate does not match ASM_TLS_FINGERPRINT. If it was renewed, `asm-gateway doctor` prints the new fingerprint.",
        ),
      );
    };
    if (!proxy) return connect(options, verify);
    const isSecure = options.protocol === 'https:';
    const port = Number(options.port) || (isSecure ? 443 : 80);
    openTunnel(proxy, bareHost(options.hostname), port, timeoutMs)
      .then((httpSocket) =>
        isSecure ? connect({ ...options, httpSocket }, verify) : verify(null, httpSocket),
      )
      .catch(fail);
  };
}
