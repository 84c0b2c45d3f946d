import { text } from './define.js';

const NOT_A_URL = 'must be a URL such as redis://host:6379, or rediss://… for TLS';

/** The client takes a URL's parameters for its options, as text, and these cannot be text. */
const NOT_FROM_TEXT = [
  'connectTimeout',
  'Connector',
  'natMap',
  'reconnectOnError',
  'scripts',
  'sentinels',
];

function faultIn(given: string): string | undefined {
  if (!/^rediss?:\/\/[^/]/.test(given) || !URL.canParse(given)) return NOT_A_URL;
  const { username, password, searchParams } = new URL(given);
  try {
    decodeURIComponent(`${username}:${password}`);
  } catch {
    return 'has a % in its login that begins no escape; write it as %25';
  }
  const option = NOT_FROM_TEXT.find((name) => searchParams.has(name));
  return option && `cannot take the parameter ${option}`;
}

export const redisUrl = text.superRefine((given, context) => {
  const message = faultIn(given);
  if (message) context.addIssue({ code: 'custom', message });
});
