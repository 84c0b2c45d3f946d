import { isLosslessNumber } from 'lossless-json';
import { GatewayError } from '../../base/errors.js';
import { shapeOfText } from '../../base/text-shape.js';
import { holdsSecretValue, isSecret, redactEmbeddedJson, redactText } from '../secrets.js';
import { isRow, type Row, unwrapScalar } from '../wire/value.js';

/** Enough for a date with its zone. */
const MAX_SHAPE_LENGTH = 40;
/** Longer text is not searched for secrets, so it tells no shape. */
const MAX_SEARCHED_LENGTH = 4000;

function kindOf(wire: unknown): string {
  if (typeof wire === 'number' || isLosslessNumber(wire)) return 'a number';
  const value = unwrapScalar(wire);
  if (Array.isArray(value)) return 'a list';
  if (isRow(value)) return 'an object';
  if (typeof value === 'boolean') return 'a boolean';
  return value === null || value === undefined ? 'null' : 'text';
}

/** Names can be data and parts can be secrets, so only the count and kinds of the parts are told. */
function describeParts(parts: unknown[], one: string, many: string): string {
  if (parts.length === 0) return `no ${many}`;
  const kinds = [...new Set(parts.map(kindOf))].join(', ');
  return `${parts.length} ${parts.length === 1 ? one : many} (${kinds})`;
}

function describe(wire: unknown): string {
  const value = unwrapScalar(wire);
  if (Array.isArray(value)) return `a list of ${describeParts(value, 'item', 'items')}`;
  if (isRow(value))
    return `an object with ${describeParts(Object.values(value), 'property', 'properties')}`;
  if (typeof value === 'boolean') return kindOf(wire);
  const text = String(value);
  if (text.length > MAX_SEARCHED_LENGTH) return 'very long text';
  if (redactText(redactEmbeddedJson(text)) !== text) return 'text with a secret in it';
  return `${kindOf(wire)} like \`${shapeOfText(text, MAX_SHAPE_LENGTH)}\``;
}

/** Tells a value's shape and never the value: nothing says that it is no secret. */
export class UnreadableValue extends GatewayError {
  /** Such as "text like `99 AA` where a number is wanted". */
  readonly mismatch: string;

  constructor(row: Row, properties: readonly string[], wire: unknown, expected: string) {
    // Even the shape of a secret would help to guess it.
    const mayBeSecret = holdsSecretValue(row) || properties.some((name) => isSecret(name, wire));
    const mismatch = `${mayBeSecret ? kindOf(wire) : describe(wire)} where ${expected} is wanted`;
    const property = properties.find((name) => row[name] === wire) ?? 'this field';
    super('ASM_BAD_RESPONSE', `ASM's value for ${property} is ${mismatch}.`);
    this.mismatch = mismatch;
  }
}
