import type { Dispatcher } from 'undici';

export const ANSWERED = 'answered';

/** `answered`, or the first error's code. Parsing a large answer would hold up the small queries. */
export function outcomeOf(body: Buffer): string {
  const errors = body.indexOf('"errors":');
  if (errors < 0) return ANSWERED;
  const code = body.indexOf('"code":', errors);
  return /^"code":"(\w+)"/.exec(body.toString('latin1', code, code + 50))?.[1] ?? 'with no code';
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
