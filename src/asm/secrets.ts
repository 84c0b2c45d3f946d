import { removeLogin, removeLogins } from './secrets/addresses.js';
import { maskAssignments } from './secrets/assignments.js';
import { isCredential, MAY_NAME_CREDENTIAL, mayNameCredential } from './secrets/credentials.js';
import { MAY_HOLD_NAMELESS, maskForms, maskNameless } from './secrets/forms.js';
import { endsInSecret, MAY_NAME_SECRET, namesSecret } from './secrets/names.js';
import { forEachRow, isRow, type Row, TEXT_KEY, unwrapScalar } from './wire/value.js';

/** Whole configurations and logs, which have secrets somewhere in them. */
const DUMP = /^(?:facts|parsedFacts|config|bios|userInfo|logDump)$/i;

/** Whether a property or parameter of this name is taken to hold a secret. */
export const isSecretName = (name: string) => namesSecret(name) || DUMP.test(name);

/** Where an object keeps the credential that it stands for, as in `license: { key }`. */
const CONTENTS = ['key', 'code', 'value', 'data', 'text', 'content'];

function holdsCredential(name: string, wire: unknown): boolean {
  if (!mayNameCredential(name)) return false;
  const value = unwrapScalar(wire);
  if (Array.isArray(value)) return value.some((item) => holdsCredential(name, item));
  if (!isRow(value)) return isCredential(name, String(value ?? ''));
  return (
    isCredential(name, undefined) ||
    CONTENTS.some((part) => part in value && holdsCredential(name, value[part]))
  );
}

/** Whether a property holds a secret, by its name or by its name and value. */
export const isSecret = (name: string, value: unknown) =>
  isSecretName(name) || holdsCredential(name, value);

/** Parameters that offer a choice, or refer to one of ASM's credentials. */
const CHOICE = /^(?:ENUMERATED|RADIO|LIST)$|CREDENTIAL$/;

/** A product key is a plain STRING, so a parameter's type alone does not tell. */
export function isSecretParameter(parameter: Row): boolean {
  const [type, id] = [
    String(unwrapScalar(parameter.type)).toUpperCase(),
    String(unwrapScalar(parameter.id)),
  ];
  if (type === 'PASSWORD' || type === 'LICENSEFILE') return true;
  if (type === 'BOOLEAN') return false;
  if (isSecretName(id)) return type !== 'INTEGER' || endsInSecret(id);
  return !CHOICE.test(type) && holdsCredential(id, parameter.value);
}

/** Most text is one word, in which no value can follow a name. */
const MAY_HAVE_VALUE = /[\s:=>%]/;

/** Removes the credentials that free text can carry: in a URL, as a key, or after `password:` and the like. */
export function redactText(text: string): string {
  const rest = removeLogins(text);
  const plain = MAY_HOLD_NAMELESS.test(rest) ? maskNameless(rest) : rest;
  const mayAssign =
    MAY_HAVE_VALUE.test(plain) && (MAY_NAME_SECRET.test(plain) || MAY_NAME_CREDENTIAL.test(plain));
  return mayAssign ? maskAssignments(maskForms(plain)) : plain;
}

/** For text that is one address as a whole, so that more can go: any user part and any query. */
export const redactLocation = (location: string) =>
  redactText(removeLogin(location).replace(/\?.*/s, ''));

/** Some parameter values are JSON documents, which can hold secrets of their own. */
export function redactEmbeddedJson(text: string): string {
  if (!/^\s*[[{]/.test(text)) return text;
  let hasSecret = false;
  function withhold(this: unknown, name: string, value: unknown): unknown {
    if (value === null || value === '' || typeof value === 'boolean') return value;
    const isWithheld =
      isSecret(name, value) || (name === 'value' && isRow(this) && holdsSecretValue(this));
    const inner = typeof value === 'string' ? redactEmbeddedJson(value) : value;
    hasSecret ||= isWithheld || inner !== value;
    return isWithheld ? null : inner;
  }
  try {
    const document = JSON.parse(text, withhold);
    return hasSecret ? JSON.stringify(document) : text;
  } catch {
    return text;
  }
}

/** Whether the `value` of a parameter, or of a pair with a name or key, is a secret. */
export function holdsSecretValue(row: Row): boolean {
  const label = unwrapScalar(row.name ?? row.key);
  return isSecretParameter(row) || (typeof label === 'string' && isSecret(label, row.value));
}

/** A secret parameter's options and defaults tell of its value. */
export const tellsValue = (key: string) =>
  /value|^options$|^default|^#text$/i.test(key) && key !== 'dependencyValue';

/** XML may give a pair's name, and even its value, as an attribute. */
export function isSecretPair(row: Row): boolean {
  const label = row['@name'] ?? row['@key'] ?? row['@id'];
  if (typeof label === 'string' && isSecret(label, row['@value'] ?? row.value ?? row[TEXT_KEY]))
    return true;
  return 'value' in row && holdsSecretValue(row);
}

/** Every secret in a request body, so that an error which echoes one can be cleaned. */
export function secretsIn(body: unknown): string[] {
  const secrets = new Set<string>();
  const add = (value: unknown) => {
    const text = unwrapScalar(value);
    if (typeof text === 'string' && text !== '') secrets.add(text);
  };
  forEachRow(body, (row) => {
    if ('value' in row && holdsSecretValue(row)) add(row.value);
    for (const [name, value] of Object.entries(row)) {
      if (isSecret(name, value) && !isRow(unwrapScalar(value))) add(value);
    }
  });
  return [...secrets];
}

const XML_ESCAPES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
};

/** An error may quote a request as it was sent. */
const spellingsOf = (secret: string) => [
  secret,
  JSON.stringify(secret).slice(1, -1),
  secret.replace(/[&<>"]/g, (mark) => XML_ESCAPES[mark] ?? mark),
  secret.replace(/[&<>]/g, (mark) => XML_ESCAPES[mark] ?? mark),
  encodeURIComponent(Buffer.from(secret).toString()),
];

/** Makes ASM's own error message fit to pass on: no secret that we sent, and no inner address. */
export function redactMessage(message: string, secrets: readonly string[]): string {
  const longestFirst = secrets.flatMap(spellingsOf).sort((a, b) => b.length - a.length);
  const masked = longestFirst.reduce((text, secret) => text.replaceAll(secret, '***'), message);
  return redactText(masked.slice(0, 4000))
    .replace(/\b[a-z]{2,10}:\/\/\S+/gi, '[address]')
    .replace(/[^\s:@]+:\S+@/g, '')
    .slice(0, 1000);
}
