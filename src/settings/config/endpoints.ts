import { urlToHttpOptions } from 'node:url';
import type { z } from 'zod';
import type { Endpoint } from '../config.js';
import type { Path } from './faults.js';
import type { secretForm, webhookForm } from './form.js';
import { readSecret } from './secrets.js';

const KEY = /^whsec_((?:[A-Za-z\d+/]{4})*(?:[A-Za-z\d+/]{2}==|[A-Za-z\d+/]{3}=)?)$/;
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const OWN_HEADER =
  /^(webhook-(id|timestamp|signature)|content-(type|length|encoding)|transfer-encoding|connection|upgrade|expect|trailer)$/;

function toKey(secret: string): Buffer {
  const key = Buffer.from(KEY.exec(secret)?.[1] ?? '', 'base64');
  if (key.length >= 24 && key.length <= 64) return key;
  throw new Error(
    'must be whsec_ and the base64 of 24 to 64 bytes; `echo whsec_$(openssl rand -base64 32)` makes one',
  );
}

function toUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) throw new Error('must be an http or https URL');
  try {
    urlToHttpOptions(url);
  } catch {
    throw new Error('has a % in its login. Write it as %25');
  }
  return url.href;
}

function toHeaderValue(text: string): string {
  if (/^[\t -~]*$/.test(text)) return text;
  throw new Error('has a line break or a character outside ASCII');
}

/** Reads a webhook's secrets. No fault that goes to `refuse` quotes one. */
export function readEndpoint(
  given: z.output<typeof webhookForm>,
  folder: string,
  refuse: (path: Path, error: unknown) => void,
): Endpoint {
  function read<Value>(path: Path, from: z.output<typeof secretForm>, to: (text: string) => Value) {
    try {
      return [to(readSecret(from, folder).trim())];
    } catch (error) {
      refuse(path, error);
      return [];
    }
  }

  const headers = new Map<string, string>();
  for (const [spelt, value] of Object.entries(given.headers ?? {})) {
    const [name, path] = [spelt.toLowerCase(), ['headers', spelt]];
    // Between braces, a comma in a secret makes a name of what follows it.
    if (value === null) refuse(['headers'], 'has a name without a value');
    else if (!HEADER_NAME.test(name)) refuse(['headers'], 'has a name that no header can have');
    else if (OWN_HEADER.test(name)) refuse(path, "is the gateway's to set");
    else if (headers.has(name)) refuse(path, 'is given twice');
    else headers.set(name, read(path, value, toHeaderValue).join());
  }
  const { secret } = given;
  return {
    url: read(['url'], given.url, toUrl).join(),
    headers: Object.fromEntries(headers),
    keys: [secret]
      .flat()
      .flatMap((each, index) =>
        read(each === secret ? ['secret'] : ['secret', index], each, toKey),
      ),
    timeoutMs: Math.ceil(given.timeoutSeconds * 1000),
  };
}
