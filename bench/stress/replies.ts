import type { Dispatcher } from 'undici';
import type { GraphqlResult } from '../contenders/endpoint.js';

export const ANSWERED = 'answered';

/** `answered`, or the code of the first error. An answer with none is not parsed. */
export function outcomeOf(body: Buffer): string {
  if (!body.includes('"errors":')) return ANSWERED;
  const { errors }: GraphqlResult = JSON.parse(String(body));
  return errors ? (errors[0]?.extensions?.code ?? 'an error with no code') : ANSWERED;
}

/** The first event of a stream, or the whole of a refusal. The stream stays open. */
export function firstEvent({ body }: Dispatcher.ResponseData): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    let text = '';
    const read = (chunk: Buffer) => {
      text += chunk.toString('latin1');
      const start = chunk.includes('\n') ? text.indexOf('data: {') : -1;
      const end = start < 0 ? -1 : text.indexOf('\n', start);
      if (end < 0) return;
      body.off('data', read);
      resolve(Buffer.from(text.slice(start + 'data: '.length, end), 'latin1'));
    };
    body.on('data', read).on('error', reject);
    body.on('end', () => resolve(Buffer.from(text, 'latin1')));
  });
}
