import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readFile, realpath, stat } from 'node:fs/promises';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { createInterface } from 'node:readline';

export const MANIFEST = 'manifest.json';

const isOutside = (root: string, path: string): boolean => {
  const way = relative(root, path);
  return way.split(sep)[0] === '..' || isAbsolute(way);
};

/** The files of a recording. It may come from a stranger, so no name or link leads out of it. */
export class Folder {
  constructor(readonly path: string) {}

  damaged(how: string): Error {
    return new Error(`The recording in ${this.path} is damaged: ${how}.`);
  }

  async manifestText(): Promise<string> {
    if (!(await stat(join(this.path, MANIFEST)).catch(() => undefined)))
      throw new Error(`There is no recording in ${this.path}: it has no ${MANIFEST}.`);
    return readFile(await this.#locate(MANIFEST), 'utf8');
  }

  async verify(name: string, sha256: string): Promise<void> {
    const hash = createHash('sha256');
    for await (const chunk of createReadStream(await this.#locate(name))) hash.update(chunk);
    if (hash.digest('hex') !== sha256)
      throw this.damaged(`${name} does not match its checksum in ${MANIFEST}`);
  }

  /** `read` throws on a line that is not what it should be. */
  async lines<T>(name: string, read: (line: string) => T): Promise<T[]> {
    const input = createReadStream(await this.#locate(name));
    const values: T[] = [];
    try {
      for await (const line of createInterface({ input })) {
        try {
          values.push(read(line));
        } catch {
          throw this.damaged(`line ${values.length + 1} of ${name} cannot be read`);
        }
      }
    } finally {
      input.destroy();
    }
    return values;
  }

  async #locate(name: string): Promise<string> {
    const root = await realpath(this.path);
    const named = resolve(root, name);
    const path = isOutside(root, named) ? named : await realpath(named).catch(() => undefined);
    if (!path) throw this.damaged(`${name} is missing`);
    if (isOutside(root, path)) throw this.damaged(`${name} lies outside it`);
    if (!(await stat(path)).isFile()) throw this.damaged(`${name} is not a file`);
    return path;
  }
}
