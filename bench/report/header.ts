import { availableParallelism, cpus, totalmem } from 'node:os';
import type { Options } from '../options.js';
import { ESTATE } from '../simulator/start.js';
import { figure, paragraph } from './output.js';

export function printHeader({ quick, rounds, rowSize }: Options): void {
  paragraph('## Results');
  paragraph(
    `${cpus()[0]?.model.trim() ?? 'Unknown CPU'}, ${availableParallelism()} cores, ` +
      `${Math.round(totalmem() / 2 ** 30)} GB, ${process.platform} ${process.arch}, ` +
      `Node ${process.versions.node}. Command: \`${['npm run bench --', ...process.argv.slice(2)].join(' ').replace(/ --$/, '')}\`.`,
  );
  paragraph(
    `Everything ran on loopback against the simulator, not an appliance: ${figure(ESTATE.devices)} ` +
      `devices, ${ESTATE.chassis} chassis and ${ESTATE.deployments} deployments in ${rowSize} rows, ` +
      'unless a table says otherwise. ' +
      (quick
        ? '**This is a quick run. It shows that the harness works; do not quote its figures.**'
        : `Timings are the median of ${rounds} interleaved rounds.`),
  );
}
