import type { Row } from '../asm/wire/value.js';
import { badInput } from '../base/errors.js';
import { type Column, valueAt } from './columns.js';
import type { Layout, WholeFormat } from './encoder.js';
import { labelsOf, sameLabels } from './labels.js';
import { byName, snakeCase } from './names.js';

interface Gauge {
  name: string;
  help: string;
  /** Anything but a number gives no sample. */
  read(row: Row): unknown;
}

const isNumber = ({ type }: Column) => type === 'Int' || type === 'Float';
/** As a label, a time would begin a new series whenever it moved. */
const isTime = ({ type }: Column) => type === 'DateTime';
const isGauge = (column: Column) => isNumber(column) || isTime(column);

const quoted = (text: string) => `"${text.replace(/[\\"]/g, '\\$&').replaceAll('\n', '\\n')}"`;

function gaugeOf(name: string, column: Column, rootKey: string): Gauge {
  if (column.depth > 0)
    throw badInput(
      `\`${column.name}\` is a list, and a gauge has one value. Name the list in \`rows\`, or leave the column out.`,
    );
  const help = `${column.name} of ${rootKey}`;
  const read = (row: Row) => valueAt(row, column.path);
  if (!isTime(column)) return { name, help: `${help}.`, read };
  return {
    name,
    help: `${help}, in seconds since 1970.`,
    read: (row) => Date.parse(String(read(row))) / 1000,
  };
}

function gaugesOf({ columns, rootKey }: Layout): Gauge[] {
  const prefix = `asm_${snakeCase(rootKey)}`;
  const gauges = byName(columns.filter(isGauge), ({ name }) => `${prefix}_${snakeCase(name)}`).map(
    ([name, column]) => gaugeOf(name, column, rootKey),
  );
  if (columns.some(isNumber)) return gauges;
  const info = { name: `${prefix}_info`, help: `1 for each row of ${rootKey}.`, read: () => 1 };
  if (gauges.some(({ name }) => name === info.name))
    throw badInput(`${info.name} is the gauge of the rows. Give the column another alias.`);
  return [info, ...gauges];
}

/** Prometheus's text format, in which the samples of one metric stand together. */
export const prometheus: WholeFormat = {
  mediaType: 'text/plain; version=0.0.4; charset=utf-8',
  ending: 'prom',
  draft(layout) {
    const labels = byName(
      layout.columns.filter((column) => !isGauge(column)),
      ({ name }) => snakeCase(name),
    );
    const metrics = gaugesOf(layout).map(({ name, help, read }) => ({
      name,
      read,
      lines: [`# HELP ${name} ${help}\n# TYPE ${name} gauge\n`],
    }));
    const seen = new Set<string>();
    return {
      add(row) {
        const pairs = labelsOf(row, labels).map(([name, text]) => `${name}=${quoted(text)}`);
        const set = pairs.length > 0 ? `{${pairs.join(',')}}` : '';
        if (seen.has(set)) throw sameLabels(set || 'none');
        seen.add(set);
        let size = set.length;
        for (const { name, read, lines } of metrics) {
          const value = read(row);
          if (!Number.isFinite(value)) continue;
          const line = `${name}${set} ${value}\n`;
          lines.push(line);
          size += line.length;
        }
        return size;
      },
      finish: () => metrics.map(({ lines }) => lines.join('')).join(''),
    };
  },
};
