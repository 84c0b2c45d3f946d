const SECRET =
  'passw(?:or)?d?|passphrase|passcode|pwd|secret|community|token|(?:api|auth|access|private|product|licen[sc]e|encryption|ipmi|shared|ssh)_?key';
const HOLDS_SECRET = new RegExp(`${SECRET}|pw$|(?:^|_)pw_|_key$|(?:^|_)pass$`);
const ENDS_IN_SECRET = new RegExp(`(?:${SECRET}|pw|key|pass)s?$`);
/** The last word of a name that tells about a secret, as in `password_min_length`. */
const MEASURE =
  /(?:length|_(?:len|min|max|minimum|maximum|count|size|age|days|hours|minutes|seconds|ms|ttl|timeout|lifetime|attempts|retries|expiry))$/;

/** Text in which this finds nothing holds no such name, and no private key or HTTP login. */
export const MAY_NAME_SECRET = /pass|pw|secret|community|token|key|sig|auth/i;

export const snakeCase = (name: string) =>
  name
    .replace(/(?<=[a-z\d])(?=[A-Z])|[.-]/g, '_')
    .replaceAll(' ', '')
    .toLowerCase();

/** The one rule for the names of properties and parameters, and for names in text. */
export function namesSecret(name: string): boolean {
  if (!MAY_NAME_SECRET.test(name)) return false;
  const words = snakeCase(name);
  return (
    (HOLDS_SECRET.test(words) || HOLDS_SECRET.test(name.toLowerCase())) && !MEASURE.test(words)
  );
}

/** Whether a name is that of the secret itself, which may then be a number. */
export const endsInSecret = (name: string) => ENDS_IN_SECRET.test(snakeCase(name));
