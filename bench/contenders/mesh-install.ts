import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Child } from '../processes/child.js';
import { progress } from '../report/output.js';

export const MESH_DIR = fileURLToPath(new URL('../mesh', import.meta.url));

const changedAt = (file: string) =>
  statSync(join(MESH_DIR, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;

const isStale = (file: string, ...sources: string[]) =>
  sources.some((source) => changedAt(source) > changedAt(file));

function install(): void {
  progress('Installing GraphQL Mesh into bench/mesh (about 500 MB; --no-mesh skips it)');
  // `npm run` exports the root's engine-strict, and some of Mesh's packages ask for a newer Node.
  const command = 'npm ci --engine-strict=false --ignore-scripts --no-audit --no-fund';
  const { status, stderr } = spawnSync(command, { cwd: MESH_DIR, shell: true, encoding: 'utf8' });
  if (status !== 0) throw new Error(`Mesh could not be installed. ${stderr.slice(-2000)}`);
}

async function compose(): Promise<void> {
  progress("Composing Mesh's schema");
  const cli = 'node_modules/@graphql-mesh/compose-cli/esm/bin.js';
  const args = [cli, '-c', 'mesh.config.mjs', '-o', 'supergraph.graphql'];
  const child = new Child("Mesh's compose step", args, { cwd: MESH_DIR });
  child.stdout.resume();
  await child.finished();
}

export async function prepareMesh(): Promise<void> {
  if (isStale('node_modules/.package-lock.json', 'package-lock.json')) install();
  if (isStale('supergraph.graphql', 'openapi.yaml', 'mesh.config.mjs', 'package-lock.json')) {
    await compose();
  }
}
