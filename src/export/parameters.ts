import { z } from 'zod';
import { isRow, type Row } from '../asm/wire/value.js';
import { badInput } from '../base/errors.js';
import { SCOPE_KEYS } from '../engine/request/scope.js';
import { FORMAT_NAMES } from './formats.js';

const LIMIT = 'it must be a whole number, 1 or more';

const exportParameters = z.object({
  query: z.string().optional(),
  variables: z.record(z.string(), z.unknown()).nullish(),
  operationName: z.string().nullish(),
  format: z.enum(FORMAT_NAMES),
  rows: z.string().nullish(),
  limit: z.int(LIMIT).min(1, LIMIT).nullish(),
  bom: z.boolean('it must be true or false').nullish(),
  ...Object.fromEntries(SCOPE_KEYS.map((key) => [key, z.unknown().optional()])),
  // These name a persisted operation.
  documentId: z.unknown().optional(),
  extensions: z.unknown().optional(),
});

export type ExportParameters = z.infer<typeof exportParameters>;

/** What an export reads of an HTTP request. */
export interface ExportRequest {
  search: URLSearchParams;
  accept: string | null | undefined;
  /** A GET or HEAD has none. */
  body?: { type: string | null | undefined; text: string } | undefined;
}

function parseJson(what: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw badInput(`${what} is not JSON.`);
  }
}

/** Text that is not of the parameter's kind stays as it is, for the check to refuse. */
function fromText(name: string, text: string): unknown {
  if (name === 'variables' || name === 'extensions') return parseJson(`\`${name}\``, text);
  if (name === 'limit' && /^\d+$/.test(text)) return Number(text);
  // Python writes `True`, and a bare `&bom` has no value.
  if (name === 'bom' && /^(true|1|)$/i.test(text)) return true;
  if (name === 'bom' && /^(false|0)$/i.test(text)) return false;
  return text;
}

function fromUrl({ search, body }: ExportRequest): Row {
  const known = Object.keys(exportParameters.shape);
  // A misspelt `limit` would export every row. A POST has always been free to carry others.
  const stray = body ? undefined : [...search.keys()].find((name) => !known.includes(name));
  if (stray !== undefined)
    throw badInput(`An export has no parameter \`${stray}\`. It has ${known.join(', ')}.`);
  return Object.fromEntries(
    known.flatMap((name) => {
      const [text, ...others] = search.getAll(name);
      if (others.some((other) => other !== text)) throw badInput(`\`${name}\` is given twice.`);
      return text === undefined ? [] : [[name, fromText(name, text)]];
    }),
  );
}

function fromBody({ body }: ExportRequest): Row {
  if (!body) return {};
  if (!/json/i.test(body.type ?? '')) return { query: body.text };
  const value = parseJson('The body', body.text);
  return isRow(value) ? value : {};
}

/** The body counts before the URL, and the URL before `Accept`. */
export function readParameters(request: ExportRequest): ExportParameters {
  const format = ['ndjson', 'parquet'].find((name) => request.accept?.includes(name)) ?? 'csv';
  const given = { format, ...fromUrl(request), ...fromBody(request) };
  const { data, error } = exportParameters.safeParse(given);
  if (data) return data;
  throw badInput(`\`${error.issues[0]?.path.join('.')}\` is wrong: ${error.issues[0]?.message}.`);
}
