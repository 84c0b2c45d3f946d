import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DAYS, measureHistory, PAGE } from '../measure/history.js';
import type { Options } from '../options.js';
import { figure, megabytes, paragraph, printTable } from '../report/output.js';
import { atMost, type Target, under } from '../report/targets.js';
import { describeEstate } from '../simulator/start.js';

type Measured = Awaited<ReturnType<typeof measureHistory>>;

/** What may grow with the size. */
const FIGURES: Record<string, (measured: Measured) => number> = {
  'From start to a first warm visit, ms': ({ startMs }) => startMs,
  'A visit in the present, ms': ({ presentMs }) => presentMs,
  'The first visit at a past time, ms': ({ firstPastMs }) => firstPastMs,
  'A later visit at that time, ms': ({ laterPastMs }) => laterPastMs,
  "One device's changes, ms": ({ deviceMs }) => deviceMs,
  "The last day's changes, ms": ({ dayMs }) => dayMs,
  'Disk, MB': ({ bytes }) => megabytes(bytes),
  'Growth from new inventory dates, MB': ({ growth }) => megabytes(growth),
  "A small query's longest wait, ms": ({ waitMs }) => waitMs,
};

async function report(small: Measured, large: Measured): Promise<Target[]> {
  const lines = Object.entries(FIGURES).map(([name, read]) => ({
    Figure: name,
    'A tenth': read(small),
    'Full size': read(large),
    // A file grows by whole pages, so a small one may not grow at all.
    Ratio: read(small) > 0 ? read(large) / read(small) : '',
  }));
  printTable(
    'History',
    `${DAYS} days of ${describeEstate(large.appliance)}, with ${figure(large.records)} records, and a tenth of that estate with ${figure(small.records)}. Each day is one commit of each list, in SQLite. No finished answers are kept. The past time is ${DAYS / 2} days ago. The last day's changes are their count and the first ${PAGE}. Small queries run through two whole readings and their commits: one of new inventory dates, one of a day's changes.`,
    lines,
  );
  // A whole live load takes minutes, and the target is settled once it has taken ten times as long.
  const live = await large.liveLoad(10.5 * large.startMs);
  paragraph(
    `Without history, on an appliance that takes 2 s a call and sends 5 MB/s, the first visit ${live.isDone ? 'ended' : 'had not ended'} ${figure(live.ms / 1000)} s after the start, with ${figure(live.calls)} calls.`,
  );
  const share = `History: a warm start over a live load${live.isDone ? '' : ' that was cut short'}`;
  const ratios = lines.map(({ Ratio }) => Number(Ratio));
  const worst = Math.max(...ratios);
  return [
    atMost(share, large.startMs / live.ms, 0.1, '×'),
    atMost('History: calls until the first warm visit', large.startCalls, 0),
    atMost('History: the first visit at a past time', large.firstPastMs, 2000, ' ms'),
    atMost('History: later ones over the present', large.laterPastMs / large.presentMs, 2, '×'),
    under("History: one device's changes", large.deviceMs, 20, ' ms'),
    under("History: the last day's changes", large.dayMs, 20, ' ms'),
    atMost('History: disk', megabytes(large.bytes), 400, ' MB'),
    atMost('History: growth from new inventory dates', megabytes(large.growth), 1, ' MB'),
    atMost("History: a small query's longest wait in a commit", large.waitMs, 100, ' ms'),
    atMost(
      `History: worst ratio to a tenth (${lines[ratios.indexOf(worst)]?.Figure})`,
      worst,
      12,
      '×',
    ),
  ];
}

export async function history(options: Options): Promise<Target[]> {
  const folder = mkdtempSync(join(tmpdir(), 'asm-gateway-bench-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const devices = options.historyDevices;
  const small = await measureHistory(options, Math.round(devices / 10), join(folder, 'small.db'));
  await small.appliance.child.stop();
  return report(small, await measureHistory(options, devices, join(folder, 'large.db')));
}
