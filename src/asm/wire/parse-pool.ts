import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { setImmediate as nextRound } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { badResponse } from '../../base/errors.js';
import { recycle } from '../http/body-buffer.js';
import { dropBulk, jsonBody, type Keeping, parseDocument, type WireDocument } from './document.js';
import { parseInSlices } from './json-slices.js';
import { isRow } from './value.js';

export interface ParseJob {
  bytes: Uint8Array;
  contentType: string;
  keepBulk: boolean;
}

/** Top-level lists travel as slices of JSON text, so that rebuilding them can be spread out. */
export type ParseResult =
  { document: WireDocument; lists: { key?: string; slices: string[] }[] } | { failure: string };

/** Above these sizes, parsing would hold up other requests for more than about 25 ms. */
const INLINE_XML_BYTES = 96 * 1024;
const INLINE_JSON_BYTES = 4 * 1024 * 1024;

/** A worker runs compiled code. This finds it from src/ and from dist/ alike, but not from a bundle. */
function findWorkerFile(): URL | null {
  const url = import.meta.url
    ? new URL('../../../dist/asm/wire/parse-worker.js', import.meta.url)
    : null;
  return url?.protocol === 'file:' && existsSync(url) ? url : null;
}

/** Parses JSON lists in slices, other small bodies at once, and large ones on a worker thread. */
export class ParsePool {
  #worker: Worker | undefined;
  readonly #workerFile = findWorkerFile();
  #lastJob: Promise<unknown> = Promise.resolve();

  async parse(bytes: Buffer, contentType: string, keeping: Keeping): Promise<WireDocument> {
    const exact = keeping === 'all';
    const isJson = /json/i.test(contentType);
    const isUtf8 = !/charset=(?!"?utf-8)/i.test(contentType);
    const rows = isJson && isUtf8 && !exact && (await parseInSlices(bytes, keeping));
    if (rows) {
      recycle(bytes);
      return jsonBody(rows);
    }
    const isSmall = bytes.length <= (isJson ? INLINE_JSON_BYTES : INLINE_XML_BYTES);
    const file = this.#workerFile;
    if (isSmall || !file || (exact && !/xml/i.test(contentType))) {
      const document = parseDocument(bytes, contentType, exact);
      if (!exact) dropBulk(document.value);
      return document;
    }
    const job = this.#lastJob.then(() => this.#run(file, { bytes, contentType, keepBulk: exact }));
    this.#lastJob = job.then(
      () => undefined,
      () => undefined,
    );
    return rebuild(await job);
  }

  async close(): Promise<void> {
    await this.#lastJob;
    await this.#worker?.terminate();
    this.#worker = undefined;
  }

  async #run(file: URL, job: ParseJob): Promise<ParseResult> {
    this.#worker ??= new Worker(file, { execArgv: [] });
    const worker = this.#worker;
    const { buffer } = job.bytes;
    // Node cuts small buffers from a pool of its own, which must stay on this thread.
    const ownsBuffer = buffer instanceof ArrayBuffer && buffer.byteLength > Buffer.poolSize;
    worker.ref();
    try {
      worker.postMessage(job, ownsBuffer ? [buffer] : []);
      const [result] = await once(worker, 'message');
      return result;
    } catch (error) {
      this.#worker = undefined;
      throw error;
    } finally {
      worker.unref();
    }
  }
}

async function rebuild(result: ParseResult): Promise<WireDocument> {
  if ('failure' in result) throw badResponse(result.failure);
  const { document, lists } = result;
  for (const { key, slices } of lists) {
    const parts: unknown[][] = [];
    for (const slice of slices) {
      parts.push(JSON.parse(slice));
      await nextRound();
    }
    if (key === undefined) document.value = parts.flat();
    else if (isRow(document.value)) document.value[key] = parts.flat();
  }
  return document;
}
