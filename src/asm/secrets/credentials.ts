import { snakeCase } from './names.js';

/** The words that end the name of a credential, wherever that name stands. */
const CERTAIN = [
  'cookies?(?:_?(?:jar|header|value))?',
  'sess(?:ion)?_?ids?',
  'jwt|psk|keytab|[cx]srf|(?:^|_)[th]?otp',
  '(?:auth|login|sso|kerberos|krb|service|session|console|access)_?tickets?',
  '(?:activation|auth|authori[sz]ation|licen[sc]e|recovery|registration|unlock)_?(?:code|key|string|blob|data)s?',
  '(?:serial|cd|session|product)_?keys?',
  'auth(?:ori[sz]ation)?_?(?:header|signature)',
  'saml_?(?:response|assertion)',
  '(?:^|_)(?:nt|ntlm|lm)_?hash',
];
/** These name a credential in data, but are everyday words in prose: "Session: morning". */
const LIKELY = ['authori[sz]ation', 'bearer', 'sessions?', 'tickets?', '(?:^|_)pin(?:_?code)?'];
/** These as often name a method, an edition or a reference: `auth: ldap`. */
const POSSIBLE = [
  '(?:^|_)o?auth',
  'authentication',
  'licen[sc]es?',
  'credentials?',
  '(?:^|_)creds?',
];

const endingIn = (words: string[]) => new RegExp(`(?:${words.join('|')})_?\\d*$`);
const [IS_CERTAIN, IS_LIKELY, IS_POSSIBLE] = [
  endingIn(CERTAIN),
  endingIn(LIKELY),
  endingIn(POSSIBLE),
];

/** Text in which this finds nothing holds none of those names. */
export const MAY_NAME_CREDENTIAL =
  /cookie|sess|jwt|psk|key|srf|otp|ticket|activ|recov|regis|unlock|auth|licen|saml|hash|bearer|pin|cred/i;

const SWITCH = /^(?:true|false|yes|no|on|off|enabled|disabled|none|null|required|optional|[01])$/i;
const ID = /^(?:[\da-f]{32}|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})$/i;
const HELP_DESK = /(?:support|change|desk|incident|trouble)_?tickets?$/;
const TICKET_NUMBER = /^(?:#|[A-Z]{2,10}-?)?\d{1,12}$/;
const PLACE = /^(?:[/\\]\w+[/\\]|[a-z]+:[/\\])/i;
const LOGIN = /^(?:(?:basic|bearer) [\w.~+/=-]{8,}|[\w.@\\-]+:[^\s/]\S*)$/i;
/** Longer than a word or a version, with both letters and digits. */
const GENERATED = /^(?=.*\d)(?=.*[a-z])[\w.~+/=%-]{16}/i;

/** A switch, a count, the number of a help desk's ticket, or the id of one of ASM's credentials. */
const isHarmless = (words: string, value: string) =>
  SWITCH.test(value) ||
  (words.endsWith('s') && /^\d+$/.test(value)) ||
  HELP_DESK.test(words) ||
  (/(?:^|_)tickets?$/.test(words) && !IS_CERTAIN.test(words) && TICKET_NUMBER.test(value)) ||
  (/cred(?:ential)?s?$/.test(words) && ID.test(value));

export const mayNameCredential = (name: string) =>
  MAY_NAME_CREDENTIAL.test(name) &&
  [IS_CERTAIN, IS_LIKELY, IS_POSSIBLE].some((ending) => ending.test(snakeCase(name)));

/**
 * Whether a value is a credential, under a name that does not settle it as `password` does. The value
 * is undefined if it is an object.
 */
export function isCredential(
  name: string,
  value: string | undefined,
  place: 'data' | 'prose' = 'data',
): boolean {
  if (!mayNameCredential(name)) return false;
  const words = snakeCase(name);
  if (isHarmless(words, value ?? '')) return false;
  if (IS_CERTAIN.test(words) || (place === 'data' && IS_LIKELY.test(words))) return true;
  if (value === undefined || PLACE.test(value)) return false;
  if (GENERATED.test(value) || (LOGIN.test(value) && /auth|cred/.test(words))) return true;
  return place === 'data' && /^(?=.*[\d!#$%&*+=?@^-])\S{8,}$/.test(value);
}
