import { forEachRow, isRow, type Row, unwrapScalar } from './wire/value.js';

const SECRET_NAME =
  /passw|passphrase|pwd|secret|community|token|(?:api|auth|access|private|product|licen[sc]e|encryption|ipmi|shared|ssh)[_ -]?key|[_-](?:key|pass)$|^(?:pass|facts|parsedFacts|config|bios|userInfo|logDump)$/i;

/** Whether a property or parameter of this name is taken to hold a secret. */
export const isSecretName = (name: string) => SECRET_NAME.test(name);

/** A product key is a plain STRING, so a parameter's type alone does not tell. */
export function isSecretParameter(parameter: Row): boolean {
  const type = String(unwrapScalar(parameter.type)).toUpperCase();
  if (type === 'PASSWORD') return true;
  return type !== 'BOOLEAN' && isSecretName(String(unwrapScalar(parameter.id)));
}

// Up to the last @, because people do not encode the slashes and @ signs in their passwords. A host
// with a port and a path is no login, whatever follows it.
const URL_CREDENTIALS = /:\/\/(?:[^\s/@:"]{0,256}:(?!\d+\/)[^\s"]{0,512}|[^\s/@"]{1,512})@/g;
const SECRET_WORD = /passw|pwd|secret|token|community|api_?key|sig/i;
const SECRET_ASSIGNMENT =
  /((?:passw(?:or)?d|pwd|secret|token|community|api_?key|signature|\bsig)\\?["']? {0,2}(?:=>|[=:>]) {0,2})(?:"[^"]*"|'[^']*'|[^\s&;"<]+|")/gi;

/** Removes the credentials that free text can carry: in a URL, or after a word such as `password:`. */
export function redactText(text: string): string {
  const withoutUserInfo = text.includes('@') ? text.replace(URL_CREDENTIALS, '://') : text;
  if (!/[=:>]/.test(text) || !SECRET_WORD.test(text)) return withoutUserInfo;
  return withoutUserInfo.replace(SECRET_ASSIGNMENT, (all, lead: string) => {
    const value = all.slice(lead.length);
    // These hold no secret, and JSON that has them must stay JSON.
    if (/^(null|true|false)\b/.test(value)) return all;
    return value.startsWith('"') ? `${lead}"***"` : `${lead}***`;
  });
}

/** For text that is one address as a whole, so that more can go: any user part and any query. */
export function redactLocation(location: string): string {
  return redactText(
    location.replace(/^((?:[a-z][\w+.-]*:)?[/\\]{2})?.*@/is, '$1').replace(/\?.*/s, ''),
  );
}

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
