import { z } from 'zod';
import { isRow, type Row, rowOf } from '../rows.js';
import type { RecordingSummary } from '../types.js';
import { parseJson } from '../wire/json.js';
import { Folder, MANIFEST } from './folder.js';
import { fromXml } from './xml-rows.js';

const FORMAT = 1;
const REPLIES = 'replies.ndjson';
const MAX_LACKS_NAMED = 5;

/** What is printed must not steer a terminal. */
const printable = z.string().transform((text) => text.replace(/\p{Cc}/gu, ' '));

const manifestShape = z.object({
  format: z.literal(FORMAT),
  complete: z.boolean(),
  recordedAt: printable,
  product: z.enum(['asm', 'powerflex']),
  limitedTo: z
    .object({ types: z.array(printable).nullish(), sample: z.number().nullish() })
    .nullish(),
  lists: z.array(
    z.object({
      path: printable,
      file: printable,
      rows: z.number(),
      sha256: z.string(),
      isSample: z.boolean().default(false),
      format: z.enum(['json', 'xml']).default('json'),
    }),
  ),
  files: z.record(printable, z.string()),
  lacks: z.array(z.object({ path: printable, reason: printable })),
});

const replyShape = z.object({
  path: z.string(),
  query: z
    .union([z.string(), z.array(z.tuple([z.string(), z.string()]))])
    .default('')
    .transform((query) => new URLSearchParams(query)),
  accept: z.enum(['json', 'xml']),
  status: z.int().min(200).max(599),
  headers: z.record(z.string(), z.string().regex(/^[\t -~]*$/)).default({}),
  body: z.string(),
});

type Manifest = z.infer<typeof manifestShape>;
export type RecordedReply = z.infer<typeof replyShape>;

export interface Recording {
  summary: RecordingSummary;
  lists: Map<string, { rows: Row[]; isSample: boolean }>;
  replies: RecordedReply[];
  lacks: Manifest['lacks'];
}

async function readManifest(folder: Folder): Promise<Manifest> {
  const text = await folder.manifestText();
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw folder.damaged(`${MANIFEST} is not JSON`);
  }
  const { format } = rowOf(value);
  if (typeof format === 'number' && format > FORMAT) {
    throw new Error(
      `The recording in ${folder.path} has format ${format}, which is newer than format ${FORMAT} that this version reads. Upgrade asm-gateway.`,
    );
  }
  const { data, error } = manifestShape.safeParse(value);
  if (data) return data;
  throw folder.damaged(`${MANIFEST} has no valid ${error.issues[0]?.path.join('.') || 'content'}`);
}

function gapsOf({ complete, limitedTo, lists, lacks }: Manifest): string[] {
  const sampled = lists.filter(({ isSample }) => isSample).map(({ path }) => path);
  const unnamed = lacks.length - MAX_LACKS_NAMED;
  return [
    !complete && 'It was interrupted.',
    limitedTo?.types?.length && `It is limited to ${limitedTo.types.join(', ')}.`,
    sampled.length > 0 && `It has only a sample of ${sampled.join(', ')}.`,
    ...lacks.slice(0, MAX_LACKS_NAMED).map(({ path, reason }) => `It lacks ${path}: ${reason}`),
    unnamed > 0 && `It lacks ${unnamed} more, which ${MANIFEST} lists.`,
  ].filter((gap) => typeof gap === 'string');
}

function readRow(line: string): Row {
  const row = parseJson(line);
  if (!isRow(row)) throw new TypeError('A row is an object.');
  return row;
}

/** Reads only what the manifest vouches for. Throws if the recording is damaged or too new. */
export async function readRecording(path: string): Promise<Recording> {
  const folder = new Folder(path);
  const manifest = await readManifest(folder);
  const { complete, files, lacks, product, recordedAt } = manifest;
  const hasReplies = REPLIES in files;
  if (!hasReplies && complete) throw folder.damaged(`${MANIFEST} does not name ${REPLIES}`);
  if (!hasReplies && manifest.lists.length === 0)
    throw new Error(`The recording in ${path} was interrupted before it held anything.`);

  for (const [name, sha256] of Object.entries(files)) await folder.verify(name, sha256);
  const lists: Recording['lists'] = new Map();
  for (const { path, file, rows: count, sha256, isSample, format } of manifest.lists) {
    if (files[file] !== sha256) await folder.verify(file, sha256);
    const rows = await folder.lines(file, readRow);
    if (rows.length !== count) throw folder.damaged(`${file} has ${rows.length} of ${count} rows`);
    lists.set(path, { rows: format === 'xml' ? rows.map(fromXml) : rows, isSample });
  }
  const replies = hasReplies
    ? await folder.lines(REPLIES, (line) => replyShape.parse(JSON.parse(line)))
    : [];
  return { summary: { product, recordedAt, gaps: gapsOf(manifest) }, lists, replies, lacks };
}
