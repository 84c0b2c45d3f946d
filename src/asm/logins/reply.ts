import type { HttpReply } from '../http/transport.js';
import { parseDocument } from '../wire/document.js';
import { isRow, unwrapScalar } from '../wire/value.js';

/** Reads the properties of a successful login as text. A web page in its place has none. */
export function propertiesIn({ status, body, headers }: HttpReply): (name: string) => string {
  let value: unknown;
  try {
    if (status < 300) ({ value } = parseDocument(body, headers['content-type'] ?? '', false));
  } catch {
    // The caller finds no key, and says so.
  }
  return (name) => (isRow(value) ? String(unwrapScalar(value[name]) ?? '').trim() : '');
}
