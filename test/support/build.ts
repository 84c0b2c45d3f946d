import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';

/** The command line and the parser's worker thread run compiled code. */
export default function build() {
  const entryPoints = readdirSync('src', { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => join('src', name));
  buildSync({ entryPoints, outdir: 'dist', outbase: 'src', format: 'esm', target: 'node20' });
}
