import { devicesQuery, HEALTH_FILTER } from '../contenders/gateway-queries.js';
import { byRefId, type DeviceAnswer, fromNdjson } from '../contenders/rows.js';
import { assertSame } from '../measure/compare.js';
import { runExport } from '../measure/export-run.js';
import { readDirectly } from '../measure/known.js';
import type { Options } from '../options.js';
import { figure, type Line, printTable } from '../report/output.js';
import { atMost, type Target } from '../report/targets.js';
import { estateOf } from '../simulator/start.js';
import { WANTED_HEALTH } from '../workloads.js';
import type { Stage } from './stage.js';

interface Walk {
  name: string;
  args: string;
  check(all: DeviceAnswer[], rows: DeviceAnswer[]): void;
}

const memories = (rows: DeviceAnswer[]) => rows.map((row) => row.memoryGb);

const WALKS: Walk[] = [
  {
    name: 'a filter',
    args: HEALTH_FILTER,
    check(all, rows) {
      const matches = all.filter((row) => row.health === WANTED_HEALTH);
      assertSame('Filtered export', matches, rows);
    },
  },
  {
    name: 'an order',
    args: 'orderBy: [{ field: MEMORY_GB, direction: DESC }]',
    // Ties may come in any order.
    check(all, rows) {
      const descending = memories(all).sort((a, b) => b - a);
      assertSame('Ordered export', descending, memories(rows));
      assertSame('Ordered export', byRefId(all), byRefId(rows));
    },
  },
];

export async function paging(options: Options, stage: Stage): Promise<Target[]> {
  const sizes = options.quick ? [1000, 5000] : [5000, 50_000];
  const lines: Line[] = [];
  const targets: Target[] = [];
  const estates = await Promise.all(
    sizes.map(async (devices) => {
      const appliance = await stage.appliance(estateOf(devices));
      const text = await readDirectly(appliance, (script) => script.export());
      return { devices, appliance, all: fromNdjson<DeviceAnswer>(String(text)) };
    }),
  );
  for (const { name, args, check } of WALKS) {
    const callsPerDevice: number[] = [];
    for (const { devices, appliance, all } of estates) {
      const { output, calls, workMs } = await runExport(devicesQuery(args), appliance, options);
      const rows = fromNdjson<DeviceAnswer>(output);
      check(all, rows);
      callsPerDevice.push(calls / devices);
      lines.push({
        Under: name,
        Devices: devices,
        Exported: rows.length,
        'ASM calls': calls,
        'Calls for 1,000 devices': (calls * 1000) / devices,
        ms: workMs,
      });
    }
    // Linear growth keeps this near 1. Reading the list again for each page would grow it with the estate.
    const [smallest = Number.NaN, ...larger] = callsPerDevice;
    const what = `ASM calls a device, ${figure(Math.max(...sizes))} devices over ${figure(Math.min(...sizes))}, export under ${name}`;
    targets.push(atMost(what, Math.max(...larger) / smallest, 1.1, '×'));
  }
  printTable(
    'Walking all pages',
    'An export under a filter, and under an order, that ASM cannot evaluate. One run each; calls include the login.',
    lines,
  );
  return targets;
}
