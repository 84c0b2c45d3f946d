import { randomUUID } from 'node:crypto';
import { constants, createWriteStream, rmSync } from 'node:fs';
import { access, open, realpath, rename, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { getSystemErrorMap } from 'node:util';
import type { Content } from '../../export/encoder.js';
import { SettingsError } from '../../settings/read.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs `work`, and removes the file however that ends, even by a signal. */
async function removingAfter(path: string, work: () => Promise<void>): Promise<void> {
  function remove(): void {
    for (const signal of SIGNALS) process.off(signal, removeAndEnd);
    process.off('exit', remove);
    rmSync(path, { force: true });
  }
  function removeAndEnd(signal: NodeJS.Signals): void {
    remove();
    process.kill(process.pid, signal);
  }
  for (const signal of SIGNALS) process.on(signal, removeAndEnd);
  process.on('exit', remove);
  try {
    await work();
  } finally {
    remove();
  }
}

async function replace(path: string, contents: AsyncIterable<Content>): Promise<void> {
  const earlier = await stat(path).catch((error) => {
    if (error.code !== 'ENOENT') throw error;
  });
  if (earlier?.isDirectory() || path.endsWith('/'))
    throw new SettingsError(`Cannot write ${path}: it is a directory.`);
  // A pipe or a device must not be replaced.
  if (earlier && !earlier.isFile()) return pipeline(contents, createWriteStream(path));
  if (earlier) await access(path, constants.W_OK);
  const target = earlier ? await realpath(path) : path;
  // Programs that read a whole directory pass over a name like this.
  const draft = join(dirname(target), `.asm-gateway-${randomUUID()}.tmp`);
  await removingAfter(draft, async () => {
    const file = await open(draft, 'wx', earlier?.mode);
    try {
      if (earlier) {
        // Not every user and file system can keep these.
        await file.chown(earlier.uid, earlier.gid).catch(() => undefined);
        await file.chmod(earlier.mode).catch(() => undefined);
      }
      await writeFile(file, contents);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(draft, target);
  });
}

/** Writes a draft beside the file, which takes the file's place only once it is whole. */
export async function writeWholeFile(
  path: string,
  contents: AsyncIterable<Content>,
): Promise<void> {
  try {
    await replace(path, contents);
  } catch (error) {
    // The system's own message would name the draft.
    const [, reason] = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0) ?? [];
    throw reason ? new SettingsError(`Cannot write ${path}: ${reason}.`) : error;
  }
}
