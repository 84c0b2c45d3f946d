import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { runCommand } from '../contenders/gateway-command.js';
import type { Options } from '../options.js';
import type { Appliance } from '../simulator/start.js';

/** Runs `asm-gateway export` to its end. */
export async function runExport(query: string, appliance: Appliance, options: Options) {
  const folder = await mkdtemp(join(tmpdir(), 'asm-bench-'));
  try {
    const file = join(folder, 'export.graphql');
    await writeFile(file, query);
    await appliance.control.resetCalls();
    const cpuBefore = await appliance.child.probe.cpuMs();
    const child = runCommand(['export', file, '--format', 'ndjson'], appliance, options);
    const [output, lastWords] = await Promise.all([text(child.stdout), child.finished()]);
    return {
      ...lastWords,
      output,
      ...(await appliance.control.traffic()),
      simulatorLoad: ((await appliance.child.probe.cpuMs()) - cpuBefore) / lastWords.workMs,
    };
  } finally {
    await rm(folder, { recursive: true });
  }
}
