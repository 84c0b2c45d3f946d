import { createHmac } from 'node:crypto';

export const USER_AGENT = 'asm-gateway';

export interface ApiKey {
  apiKey: string;
  apiSecret: string;
}

/** `path` is as sent, with its `/Api/V1` prefix and without the query string. */
export function signature(
  key: ApiKey,
  method: string,
  path: string,
  userAgent: string,
  timestamp: number,
): string {
  return createHmac('sha256', key.apiSecret)
    .update([key.apiKey, method, path, userAgent, timestamp].join(':'))
    .digest('base64');
}

export function signedHeaders(key: ApiKey, method: string, path: string, nowMs: number) {
  const timestamp = Math.floor(nowMs / 1000);
  return {
    'x-dell-auth-key': key.apiKey,
    'x-dell-auth-timestamp': String(timestamp),
    'x-dell-auth-signature': signature(key, method, path, USER_AGENT, timestamp),
  };
}
