import { badInput } from '../base/errors.js';
import { givenScope, parseScope } from '../engine/request/scope.js';
import type { Runtime } from '../engine/runtime.js';
import type { ExportFormat } from './encoder.js';
import { FORMATS } from './formats.js';
import { type ExportRequest, readParameters } from './parameters.js';
import { planExport } from './plan.js';

/** Checks a request for an export, with no call to ASM, and gives the headers of its answer. */
export function prepareExport(request: ExportRequest, { settings, persisted }: Runtime) {
  const given = readParameters(request);
  const query = persisted ? persisted.textFor(given) : given.query;
  if (query === undefined)
    throw badInput(`The ${request.body ? 'body' : 'URL'} needs a \`query\`.`);
  const plan = planExport({ ...given, query }, settings);
  const format: ExportFormat = FORMATS[given.format];
  const scope = givenScope(given, given.extensions);
  const { partial, appliance } = parseScope(scope);
  if (partial)
    throw badInput('An export is never `partial`. To export from one appliance, give `appliance`.');
  const headers = {
    'content-type': format.mediaType,
    'content-disposition': `attachment; filename="${plan.rootKey}.${format.ending ?? given.format}"`,
    // Each request reads the estate anew, so ranges from two would not fit together.
    'accept-ranges': 'none',
    'x-accel-buffering': 'no',
    // An older gateway ignores `appliance`, which a client can tell by the lack of this.
    ...(appliance && { 'x-asm-appliance': appliance }),
  };
  return { plan, format, headers, scope };
}
