import { once } from 'node:events';
import { connect, isIP, type Socket } from 'node:net';
import { type ConnectionOptions, connect as connectTls } from 'node:tls';
import type { ApplianceOptions } from '../asm/appliance.js';
import type { AsmClient } from '../asm/client.js';
import { readRelease } from '../asm/features.js';
import { LEGACY_TLS, plainFingerprint, weaknessOf } from '../asm/http/tls.js';
import { bareHost, openTunnel } from '../asm/http/tunnel.js';
import { GatewayError, toError } from '../base/errors.js';
import type { Report } from './report.js';

async function opened<Kind extends Socket>(
  socket: Kind,
  event: string,
  timeoutMs: number,
): Promise<Kind> {
  socket.setTimeout(timeoutMs, () => socket.destroy(new Error(`no answer within ${timeoutMs} ms`)));
  await once(socket, event);
  return socket;
}

const codeOf = (error: unknown) =>
  error instanceof Error && 'code' in error ? String(error.code) : toError(error).message;

/** A connection by the way that the gateway takes. */
const reach = (host: string, port: number, { proxy, timeoutMs }: ApplianceOptions) =>
  proxy
    ? openTunnel(proxy, host, port, timeoutMs)
    : opened(connect({ host, port }), 'connect', timeoutMs);

/** Only shakes hands, so it may look at a certificate that it does not trust. */
async function checkTls(
  host: string,
  port: number,
  appliance: ApplianceOptions,
  report: Report,
): Promise<boolean> {
  const { tls, timeoutMs } = appliance;
  const options = {
    host,
    ca: tls.ca,
    rejectUnauthorized: false,
    ...(isIP(host) ? {} : { servername: host }),
  };
  const shake = async (more: ConnectionOptions = {}) => {
    const socket = await reach(host, port, appliance);
    return opened(connectTls({ ...options, socket, ...more }), 'secureConnect', timeoutMs);
  };
  const current = await shake().catch(toError);
  // Only a handshake that is refused tells why a certificate is too weak.
  const strict =
    current instanceof Error || current.authorized
      ? undefined
      : await shake({ rejectUnauthorized: true }).then((shaken) => void shaken.destroy(), toError);
  const weakness = strict && weaknessOf(strict);
  if (weakness && !(current instanceof Error)) current.destroy();
  const socket =
    current instanceof Error || weakness ? await shake(LEGACY_TLS).catch(toError) : current;
  if (socket instanceof Error) {
    report.add(
      'failure',
      `The TLS handshake fails (${codeOf(socket)}).`,
      'Check that ASM_URL names the HTTPS port.',
    );
    return false;
  }
  const { fingerprint256, valid_to: validTo } = socket.getPeerCertificate();
  const [protocol, { authorized, authorizationError }] = [socket.getProtocol(), socket];
  const cipher = socket.getCipher().name;
  socket.destroy();
  const failures = report.failures;
  const outdated = (finding: string, remedy: string) =>
    tls.legacy
      ? report.add('warning', `${finding}, which ASM_TLS_LEGACY allows.`)
      : report.add('failure', `${finding}.`, remedy);
  if (current instanceof Error)
    outdated(
      `It refuses a current handshake (${codeOf(current)}), and speaks only old TLS (${protocol}, ${cipher})`,
      'Set ASM_TLS_LEGACY=true.',
    );
  else report.add('ok', `It speaks ${protocol}.`);
  // A pinned certificate is not checked for its strength.
  if (weakness && !tls.fingerprint)
    outdated(`Its certificate ${weakness}`, 'Renew it, or set ASM_TLS_LEGACY=true.');
  report.summarise(
    'note',
    `Certificate: SHA-256 fingerprint ${fingerprint256}, valid until ${validTo}`,
  );
  const pin = `If the fingerprint is that of your appliance, set ASM_TLS_FINGERPRINT=${fingerprint256}`;
  if (tls.fingerprint) {
    if (plainFingerprint(tls.fingerprint) === plainFingerprint(fingerprint256))
      report.add('ok', 'It matches ASM_TLS_FINGERPRINT.');
    else report.add('failure', 'It does not match ASM_TLS_FINGERPRINT.', pin);
  } else if (authorized) report.add('ok', 'The certificate is trusted.');
  else
    report.add(
      'failure',
      `The certificate is not trusted (${authorizationError}).`,
      `Set ASM_CA_FILE to its issuer. Or: ${pin}`,
    );
  return report.failures === failures;
}

/** Whether it is safe, and worth it, to send a password. */
export async function checkConnection(options: ApplianceOptions, report: Report): Promise<boolean> {
  const url = new URL(options.origin);
  const isSecure = url.protocol === 'https:';
  const [host, port] = [bareHost(url.hostname), Number(url.port || (isSecure ? 443 : 80))];
  try {
    (await reach(host, port, options)).destroy();
  } catch (error) {
    report.add(
      'failure',
      error instanceof GatewayError
        ? error.message
        : `${url.host} cannot be reached (${codeOf(error)}).`,
      'Check ASM_URL, and any firewall on the way.',
    );
    return false;
  }
  report.summarise(
    'ok',
    `${url.host} can be reached${options.proxy ? ', through the proxy' : ''}.`,
  );
  if (isSecure) return checkTls(host, port, options, report);
  report.add(
    'warning',
    'Plain HTTP: passwords travel in clear.',
    'Use https in ASM_URL, unless this is a tunnel or the simulator.',
  );
  return true;
}

export async function checkLogin(client: AsmClient, report: Report): Promise<boolean> {
  const login = await client.login().catch(toError);
  if (login instanceof Error) {
    report.add('failure', login.message, "Try the same account on ASM's own login page.");
    return false;
  }
  const release = await readRelease(client).catch((error) => {
    report.add('warning', `Its version cannot be read: ${toError(error).message}`);
  });
  const product = [login.product.name, release?.version].filter(Boolean).join(' ');
  const role = login.role ? `, with the role ${login.role}` : '';
  report.summarise('ok', `Logged in to ${product} as ${client.session.account.username}${role}.`);
  const seconds = Math.round(client.appliance.channel.clockOffsetMs / 1000);
  if (seconds === 0) report.add('ok', 'No Date header shows its clock to be off.');
  else
    report.add(
      'warning',
      `Its clock is ${Math.abs(seconds)} s ${seconds > 0 ? 'ahead' : 'behind'}.`,
      'The gateway makes up for that, but set NTP on both.',
    );
  return true;
}
