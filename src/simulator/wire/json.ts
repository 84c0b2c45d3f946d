import { LosslessNumber, parse, stringify } from 'lossless-json';
import { ExactNumber } from '../exact-number.js';

// The built-in functions are far faster, so they do the work wherever no digit is at stake.

const MAY_LOSE_DIGITS = /[:,[]\s*(-0|-?\d+[.eE][\d.eE+-]+|-?\d{16,})\s*[,\]}]/;

const parseNumber = (digits: string) =>
  String(Number(digits)) === digits ? Number(digits) : new ExactNumber(digits);

export const parseJson = (text: string): unknown =>
  MAY_LOSE_DIGITS.test(text)
    ? parse(text, null, { parseNumber, onDuplicateKey: ({ newValue }) => newValue })
    : JSON.parse(text);

const unquoted = (_: string, value: unknown) =>
  value instanceof ExactNumber ? new LosslessNumber(String(value)) : value;

export function jsonText(value: unknown): string {
  const before = ExactNumber.met;
  const text = JSON.stringify(value);
  return ExactNumber.met === before ? text : (stringify(value, unquoted) ?? text);
}
