import { createHash, type Hash } from 'node:crypto';
import {
  appendFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { toError } from '../base/errors.js';
import { SettingsError } from '../settings/read.js';

const MANIFEST = 'manifest.json';

export const indented = (value: unknown) => `${JSON.stringify(value, null, 2)}\n`;

/** Where a path leads, though its end may not exist yet. */
function realPath(path: string): string {
  if (existsSync(path)) return realpathSync.native(path);
  return join(realPath(dirname(path)), basename(path));
}

/** The place for the map, which undoes the scrubbing and so must not travel with the recording. */
export function placeOfMap(map: string, directory: string): string {
  const place = realPath(map);
  if (relative(realPath(directory), place).split(sep)[0] !== '..')
    throw new SettingsError(`The map holds the originals, so it cannot be inside ${directory}.`);
  if (lstatSync(map, { throwIfNoEntry: false }))
    throw new SettingsError(`${map} exists. Name a new file for the map.`);
  if (!existsSync(dirname(place)))
    throw new SettingsError(`There is no folder ${dirname(map)} for the map.`);
  return place;
}

/** The files of one recording, with their digests. */
export class Folder {
  readonly path: string;
  readonly #hashes = new Map<string, Hash>();

  constructor(given: string) {
    let names: string[];
    try {
      mkdirSync(given, { recursive: true });
      names = readdirSync(given);
      this.path = realPath(given);
    } catch (error) {
      throw new SettingsError(`Cannot record into ${resolve(given)} (${toError(error).message}).`);
    }
    if (names.length > 0)
      throw new SettingsError(`${given} is not empty. Name a new or empty folder.`);
  }

  append(name: string, text: string): void {
    const [file, bytes] = [join(this.path, name), Buffer.from(text)];
    if (!this.#hashes.has(name)) mkdirSync(dirname(file), { recursive: true });
    appendFileSync(file, bytes);
    this.#hashes.set(name, (this.#hashes.get(name) ?? createHash('sha256')).update(bytes));
  }

  digestOf(name: string): string {
    return (this.#hashes.get(name)?.copy() ?? createHash('sha256')).digest('hex');
  }

  digests(): Record<string, string> {
    return Object.fromEntries([...this.#hashes.keys()].map((name) => [name, this.digestOf(name)]));
  }

  /** In one step, so that an interruption leaves the earlier one. */
  writeManifest(manifest: object): void {
    const file = join(this.path, MANIFEST);
    writeFileSync(`${file}.tmp`, indented(manifest));
    renameSync(`${file}.tmp`, file);
  }

  remove(name: string): void {
    rmSync(join(this.path, name), { force: true });
    this.#hashes.delete(name);
  }

  /** Removes all that was written. */
  discard(): void {
    const tops = [MANIFEST, ...this.#hashes.keys()].map((name) => name.replace(/\/.*/, ''));
    for (const name of tops) rmSync(join(this.path, name), { recursive: true, force: true });
  }
}
