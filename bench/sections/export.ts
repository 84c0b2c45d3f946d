import { devicesQuery } from '../contenders/gateway-queries.js';
import { assertSame } from '../measure/compare.js';
import { runExport } from '../measure/export-run.js';
import { readDirectly } from '../measure/known.js';
import { interleave } from '../measure/rounds.js';
import { median } from '../measure/statistics.js';
import type { Options } from '../options.js';
import { figure, type Line, megabytes, percent, printTable, range } from '../report/output.js';
import { atMost, type Target } from '../report/targets.js';
import { estateOf } from '../simulator/start.js';
import type { Stage } from './stage.js';

async function prepare(stage: Stage, devices: number) {
  const appliance = await stage.appliance(estateOf(devices));
  const expected = await readDirectly(appliance, (script) => script.export());
  return { devices, appliance, expected };
}

async function measure(stage: Stage, sizes: number[], options: Options) {
  const estates = await Promise.all(sizes.map((devices) => prepare(stage, devices)));
  const all = await interleave(estates, options.rounds, async ({ appliance, expected }) => {
    const { output, ...run } = await runExport(devicesQuery(), appliance, options);
    assertSame('Export', expected, output);
    return run;
  });
  return all.map(({ subject, results }) => {
    const middle = (key: keyof (typeof results)[number]) => median(results.map((run) => run[key]));
    const [ms, peakBytes] = [middle('workMs'), middle('peakRssBytes')];
    const line: Line = {
      Devices: subject.devices,
      'ASM calls': middle('calls'),
      'MB from ASM': megabytes(middle('bytes')),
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
  const sizes = options.quick ? [1000, 5000] : [5000, 50_000];
  const [small, large] = await measure(stage, sizes, options);
  if (!small || !large) throw new Error('An export was not measured.');
  const of = `${figure(large.devices)} devices over ${figure(small.devices)}`;
  const targets = [
    atMost(`Export time, ${of}`, large.ms / small.ms, 11, '×'),
    atMost(`Export peak memory, ${of}`, large.peakBytes / small.peakBytes, 1.5, '×'),
  ];
  printTable(
    'Export as the estate grows',
    '`asm-gateway export` to NDJSON, at 0 ms a call. The target leaves out start-up, which would flatter the ratio.',
    [small.line, large.line],
  );
  return targets;
}
