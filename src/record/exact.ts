import { LosslessNumber, parse, stringify } from 'lossless-json';
import type { HttpReply } from '../asm/http/transport.js';
import { jsonBody, parseDocument, type WireDocument } from '../asm/wire/document.js';
import { emptied, OPENINGS } from '../asm/wire/json-skip.js';
import type { Row } from '../asm/wire/value.js';

/** A number that `JSON.parse` might not give back as it was written. It may also match in a string. */
const DELICATE_NUMBER =
  /(?:":|[,[])\s*(?:-0|-?[\d.]{16,}|-?\d+\.\d*0|-?0\.0{6}\d*|-?[\d.]+[eE][+-]?\d+)\s*[,\]}]/;

const numberOf = (text: string) =>
  String(Number(text)) === text ? Number(text) : new LosslessNumber(text);

/** A reply with its numbers' exact digits. Device configurations are skipped, since none is kept. */
export function parseExactly({ body, headers }: HttpReply): WireDocument {
  const type = headers['content-type'] ?? '';
  if (/json/i.test(type) && !/charset=(?!"?utf-8)/i.test(type)) {
    const text = emptied(body, OPENINGS.bulk);
    try {
      return jsonBody(DELICATE_NUMBER.test(text) ? parse(text, null, numberOf) : JSON.parse(text));
    } catch {
      // The parser below knows what else a body may be, and how to say what is wrong.
    }
  }
  return parseDocument(body, type, true);
}

/** Tries the native writer first, which is several times as fast. */
export function lineOf(row: Row): string {
  const line = JSON.stringify(row);
  return `${line.includes('"isLosslessNumber":') ? stringify(row) : line}\n`;
}
