import { parentPort } from 'node:worker_threads';
import { toError } from '../../base/errors.js';
import { dropBulk, parseDocument } from './document.js';
import type { ParseJob, ParseResult } from './parse-pool.js';
import { isRow } from './value.js';

const SLICE_CHARACTERS = 1 << 20;

function slice(items: unknown[]): string[] {
  const slices: string[] = [];
  let pending = '';
  for (const item of items) {
    pending += `${pending === '' ? '' : ','}${JSON.stringify(item)}`;
    if (pending.length < SLICE_CHARACTERS) continue;
    slices.push(`[${pending}]`);
    pending = '';
  }
  return [...slices, `[${pending}]`];
}

function run({ bytes, contentType, keepBulk }: ParseJob): ParseResult {
  try {
    const document = parseDocument(bytes, contentType, false);
    const { value } = document;
    if (!keepBulk) dropBulk(value);
    if (Array.isArray(value))
      return { document: { ...document, value: [] }, lists: [{ slices: slice(value) }] };
    if (!isRow(value)) return { document, lists: [] };
    const lists = Object.entries(value).flatMap(([key, items]) => {
      if (!Array.isArray(items)) return [];
      value[key] = [];
      return [{ key, slices: slice(items) }];
    });
    return { document, lists };
  } catch (error) {
    return { failure: toError(error).message };
  }
}

parentPort?.on('message', (job: ParseJob) => parentPort?.postMessage(run(job)));
