import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
/** Laid out like the installed package, so the code finds its workers and its other files. */
export const PACKAGE = join(ROOT, '.cache');
export const BUILT = join(PACKAGE, 'dist');

const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));

/** Compiles src/ for the tests, their child processes and their worker threads. */
export default function build() {
  mkdirSync(BUILT, { recursive: true });
  for (const name of ['package.json', 'schema']) {
    if (!existsSync(join(PACKAGE, name))) symlinkSync(join('..', name), join(PACKAGE, name));
  }
  const { outputFiles } = buildSync({
    entryPoints: filesIn(join(ROOT, 'src'), '.ts'),
    outdir: BUILT,
    outbase: join(ROOT, 'src'),
    format: 'esm',
    target: 'node20',
    sourcemap: 'linked',
    sourcesContent: false,
    write: false,
  });
  const stale = new Set(filesIn(BUILT, '.js'));
  for (const { path, text } of outputFiles) {
    stale.delete(path);
    // Another suite may be running from these files.
    if (existsSync(path) && readFileSync(path, 'utf8') === text) continue;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  for (const path of stale) rmSync(path);
}
