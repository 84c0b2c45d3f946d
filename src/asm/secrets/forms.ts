import { MASK } from './assignments.js';

/** One that was cut short is masked to the end of the text. */
const PRIVATE_KEY = /-----BEGIN[A-Z\d ]{0,20} PRIVATE KEY.*?(?:-----END[A-Z\d ]{0,40}-----|$)/gs;

const SIGN = String.raw`["'\\\s]{0,8}[:=]["'\\\s]{0,64}`;
const PAIR = String.raw`[\w.-]{1,64}=(?:\\{0,8}"[^"\s][^"\n]{0,512}"(?![\w:])|[^\s;,"'\\<]*)`;
const PAIRS = `${PAIR}(?:[;,] ?${PAIR})*`;
const SCHEME = 'bearer|basic|digest|negotiate|ntlm|token|api-?key|oauth|aws4-hmac-sha256';
/** Its scheme would be taken for the value, so a name's own rule is not enough. */
const HTTP_LOGIN = new RegExp(
  String.raw`((?:authorization|token)${SIGN}(?:${SCHEME}) +)(?:(?=[\w-]+=[^=\s])${PAIRS}|[\w.~+/=-]+)`,
  'gi',
);
const COOKIES = new RegExp(`(cookie${SIGN})${PAIRS}`, 'gi');
const BEARER = /(\bbearer +)(?=[a-z.~+/=_-]{0,64}\d)[\w.~+/=-]{16,}/gi;
const CURL_LOGIN = /(\bcurl\b[^\n]{0,200}? (?:-u|--user)[ =]?["']?[^\s:]{1,64}:)[^\s"']+/g;

/** Masks the secrets that follow a word, and that go on past a space. */
export const maskForms = (text: string) =>
  [HTTP_LOGIN, COOKIES, BEARER].reduce(
    (rest, form) => rest.replace(form, `$1${MASK}`),
    text.replace(PRIVATE_KEY, MASK),
  );

const JWT = String.raw`(?<![\w-])eyJ[\w-]{8,}(?:\.[\w-]*){2,4}`;
const PRODUCT_KEY = String.raw`(?<![\w-])[A-Z\d]{5}(?:-[A-Z\d]{5}){4}(?![\w-])`;
const PASSWORD_HASH = String.raw`\$(?:[156y]|2[aby])\$[\w./=$]{20,}`;
const NAMELESS = new RegExp([JWT, PRODUCT_KEY, PASSWORD_HASH].join('|'), 'g');

/** Text in which this finds nothing holds none of them. */
export const MAY_HOLD_NAMELESS = /eyJ|\$|curl|-\w{5}-\w{5}-/;

/** Masks the secrets that are known by their form alone. */
export const maskNameless = (text: string) =>
  text.replace(NAMELESS, MASK).replace(CURL_LOGIN, `$1${MASK}`);
