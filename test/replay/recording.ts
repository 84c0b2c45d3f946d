import { createHash } from 'node:crypto';
import { folderWith } from '../support/command.js';

export const sha256 = (text) => createHash('sha256').update(text).digest('hex');

const ndjson = (rows) =>
  rows.map((row) => `${typeof row === 'string' ? row : JSON.stringify(row)}\n`).join('');

export const reply = (path, body, status = 200, more = {}) => ({
  path,
  query: '',
  accept: 'json',
  status,
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(body),
  ...more,
});

/** A recording made by hand. A row that is text is written as it is. */
export function recordingOf({ lists = {}, replies = [], isSample = false, ...manifest } = {}) {
  const files = { 'replies.ndjson': ndjson(replies) };
  const entries = Object.entries(lists).map(([path, rows]) => {
    const file = `${path.slice(1).replace('/', '-')}.ndjson`;
    files[file] = ndjson(rows);
    return { path, file, rows: rows.length, sha256: sha256(files[file]), isSample };
  });
  return folderWith({
    ...files,
    'manifest.json': JSON.stringify({
      format: 1,
      complete: true,
      recordedAt: '2026-01-02T03:04:05.000Z',
      product: 'asm',
      lists: entries,
      files: { 'replies.ndjson': sha256(files['replies.ndjson']) },
      lacks: [],
      ...manifest,
    }),
  });
}
