import { removeLogin, removeLogins } from './secrets/addresses.js';
import { maskAssignments } from './secrets/assignments.js';
import { maskForms } from './secrets/forms.js';
import { endsInSecret, MAY_NAME_SECRET, namesSecret } from './secrets/names.js';
import { forEachRow, isRow, type Row, unwrapScalar } from './wire/value.js';

/** Whole configurations and logs, which have secrets somewhere in them. */
const DUMP = /^(?:facts|parsedFacts|config|bios|userInfo|logDump)$/i;

/** Whether a property or parameter of this name is taken to hold a secret. */
export const isSecretName = (name: string) => namesSecret(name) || DUMP.test(name);

/** A product key is a plain STRING, so a parameter's type alone does not tell. */
export function isSecretParameter(parameter: Row): boolean {
  const [type, id] = [
    String(unwrapScalar(parameter.type)).toUpperCase(),
    String(unwrapScalar(parameter.id)),
  ];
  if (type === 'PASSWORD' || type === 'LICENSEFILE') return true;
  return type !== 'BOOLEAN' && isSecretName(id) && (type !== 'INTEGER' || endsInSecret(id));
}

/** Removes the credentials that free text can carry: in a URL, as a key, or after `password:` and the like. */
export function redactText(text: string): string {
  const rest = removeLogins(text);
  return MAY_NAME_SECRET.test(rest) ? maskAssignments(maskForms(rest)) : rest;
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
    const isSecret =
      isSecretName(name) || (name === 'value' && isRow(this) && holdsSecretValue(this));
    const inner = typeof value === 'string' ? redactEmbeddedJson(value) : value;
    hasSecret ||= isSecret || inner !== value;
    return isSecret ? null : inner;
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
  return isSecretParameter(row) || (typeof label === 'string' && isSecretName(label));
}

/** Every secret in a request body, so that an error which echoes one can be cleaned. */
export function secretsIn(body: unknown): string[] {
  const secrets = new Set<string>();
  const add = (value: unknown) => {
    const text = unwrapScalar(value);
    if (typeof text === 'string' && text !== '') secrets.add(text);
  };
  forEachRow(body, (row) => {
    if ('value' in row && isSecretParameter(row)) add(row.value);
    for (const [name, value] of Object.entries(row)) {
      if (isSecretName(name) && !isRow(unwrapScalar(value))) add(value);
    }
  });
  return [...secrets];
}

/** Makes ASM's own error message fit to pass on: no secret that we sent, and no inner address. */
export function redactMessage(message: string, secrets: readonly string[]): string {
  const longestFirst = secrets.toSorted((a, b) => b.length - a.length);
  const masked = longestFirst.reduce((text, secret) => text.replaceAll(secret, '***'), message);
  return redactText(masked.slice(0, 4000))
    .replace(/\b[a-z]{2,10}:\/\/\S+/gi, '[address]')
    .replace(/[^\s:@]+:\S+@/g, '')
    .slice(0, 1000);
}
