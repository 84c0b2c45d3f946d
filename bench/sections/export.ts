import { devicesQuery } from '../contenders/gateway-queries.js';
import { assertSame } from '../measure/compare.js';
import { runExport } from '../measure/export-run.js';
import { readDirectly } from '../measure/known.js';
import { interleave } from '../measure/rounds.js';
import { median } from '../measure/statistics.js';
import type { Options } from '../options.js';
import { figure, type Line, megabytes, percent, printTable, range } from '../report/output.js';
import { atMost, type Target } from '../report/targets.js';
import { type RowSize, startAppliance } from '../simulator/start.js';
import type { Stage } from './stage.js';

async function prepare(rowSize: RowSize, devices: number) {
  const appliance = await startAppliance(rowSize, { devices });
  // This also fills the simulator's cache, so that no round pays for encoding.
  const expected = await readDirectly(appliance, (script) => script.export());
  return { devices, appliance, expected };
}

async function measure(rowSize: RowSize, sizes: number[], options: Options) {
  const estates = await Promise.all(sizes.map((devices) => prepare(rowSize, devices)));
  const all = await interleave(estates, options.rounds, async ({ appliance, expected }) => {
    const { output, ...run } = await runExport(devicesQuery(), appliance, options);
    assertSame('Export', expected, output);
    return run;
  });
  return all.map(({ subject, results }) => {
    const middle = (key: keyof (typeof results)[number]) => median(results.map((run) => run[key]));
    const [ms, peakBytes] = [middle('workMs'), middle('peakRssBytes')];
    const line: Line = {
      Rows: rowSize,
      Devices: subject.devices,
      'ASM calls': middle('calls'),
      ms,
      'ms with start-up': middle('totalMs'),
      'Peak RSS, MB': megabytes(peakBytes),
      'Rounds, MB': range(results.map((run) => megabytes(run.peakRssBytes))),
      'Simulator CPU': percent(middle('simulatorLoad')),
    };
    return { devices: subject.devices, ms, peakBytes, line };
  });
}

export async function exportGrowth(options: Options, stage: Stage): Promise<Target[]> {
  const sizes = options.quick ? [1000, 10_000] : [5000, 50_000];
  const lines: Line[] = [];
  const targets: Target[] = [];
  for (const rowSize of options.rowSizes) {
    const [small, large] = await measure(rowSize, sizes, options);
    if (!small || !large) throw new Error('An export was not measured.');
    const of = `${figure(large.devices)} devices over ${figure(small.devices)}, ${rowSize} rows`;
    lines.push(small.line, large.line);
    targets.push(
      atMost(5, `Export time, ${of}`, large.ms / small.ms, 11, '×'),
      atMost(5, `Export peak memory, ${of}`, large.peakBytes / small.peakBytes, 1.5, '×'),
    );
    await stage.clear();
  }
  printTable(
    'Export as the estate grows',
    '`asm-gateway export` to NDJSON, at 0 ms a call. The target leaves out start-up, which would flatter the ratio.',
    lines,
  );
  return targets;
}
