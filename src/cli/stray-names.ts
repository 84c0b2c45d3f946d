import { editDistance, nearestName } from '../base/nearest.js';
import { definitions } from '../settings/read.js';

/** The one setting that is the client's, and not the server's. */
export const TOKEN = 'GATEWAY_TOKEN';

const NAMES = [
  ...definitions.flatMap(([, { env, secret }]) => (secret ? [env, `${env}_FILE`] : env)),
  TOKEN,
  `${TOKEN}_FILE`,
];
const PREFIX = /^(ASM|GATEWAY)_/i;

/** The examples read the first, and CGI sets the second. */
const OTHER_PROGRAMS = ['GATEWAY_URL', 'GATEWAY_INTERFACE'];

/** What Kubernetes and Docker set for a neighbour named, say, `gateway` or `asm-gateway`. */
const SERVICE_LINK =
  /_SERVICE_(HOST|PORT(_\w+)?)$|_PORT_\d+_(TCP|UDP|SCTP)(_(ADDR|PORT|PROTO))?$|_ENV_/;

/** They also set `…_PORT` to a URL, so that a neighbour named `gateway` takes a name of ours. */
export const isServiceLink = (name: string, value = '') =>
  SERVICE_LINK.test(name) || (name.endsWith('_PORT') && /^(tcp|udp|sctp):\/\//.test(value));

const withoutPrefix = (name: string) => name.replace(/^((ASM|GATEWAY)_)+/i, '');

/** Says which names look like settings and are none. It shows no value, as any may be a secret. */
export function* strayNames(names: Iterable<string>, place: string): Generator<string> {
  for (const name of names) {
    if (NAMES.includes(name) || OTHER_PROGRAMS.includes(name)) continue;
    const isOurs = PREFIX.test(name);
    const meant = isOurs
      ? nearestName(name, NAMES, withoutPrefix)
      : NAMES.find((known) => editDistance(name, known) === 1);
    if (isOurs || meant)
      yield `${name} in ${place} is not a setting, and is ignored.${meant ? ` Did you mean ${meant}?` : ''}`;
  }
}
