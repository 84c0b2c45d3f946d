import { MissingPath } from '../asm/absence.js';
import type { AsmClient } from '../asm/client.js';
import { Collection } from '../asm/collection.js';
import type { Resource } from '../asm/model/resource.js';
import { fitsInPath } from '../asm/paths.js';
import type { Profile } from '../asm/profile.js';
import { ENTITIES } from '../asm/resources/index.js';
import { dhcp, ntp, proxy, timeZone, wizardStatus } from '../asm/resources/settings.js';
import { itemRow } from '../asm/wire/lists.js';
import { hasStatus, toError } from '../base/errors.js';
import { collect, readAll } from '../loaders/lists/read-all.js';
import { proveFilters } from './filters.js';
import { checkPaging } from './paging.js';
import { checkPayloads } from './payloads.js';
import type { Report } from './report.js';
import { proveSorts } from './sorts.js';
import { Trial } from './trial.js';

type Proofs = Profile['resources'];

/** Without these the gateway is of little use. Others may be missing from a release. */
const ESSENTIAL = new Set(['Device', 'Chassis', 'Server', 'Template', 'Deployment']);

function reportFault(name: string, error: unknown, report: Report): void {
  const message = `${name}: ${toError(error).message}`;
  if (hasStatus(error, 403))
    report.add(
      ESSENTIAL.has(name) ? 'failure' : 'warning',
      message,
      'Use an account with a wider role, if you need it.',
    );
  else if ((hasStatus(error, 404, 405) || error instanceof MissingPath) && !ESSENTIAL.has(name))
    report.add('warning', message, 'This release may not have it. Its fields will give errors.');
  else report.add('failure', message, "Check the appliance's own log, and run this again.");
}

async function checkResource(
  client: AsmClient,
  resource: Resource,
  report: Report,
): Promise<Proofs[string] | undefined> {
  const list = new Collection(client, resource);
  const trial = new Trial(list, await collect(readAll(list, { parameters: [], whole: false })));
  report.add('ok', `${trial.rows.length} rows.`);
  const [id] = trial.idsOf(trial.rows).filter(fitsInPath);
  const item = id && resource.maxSingleGets > 0 ? await list.item(id) : undefined;
  if (item === null) report.add('warning', 'A row of the list was not found by its id.');
  checkPayloads(
    resource,
    resource.otherProperties,
    item ? [...trial.rows, item] : trial.rows,
    report,
  );
  const count = await list.count();
  if (count !== null)
    report.add(
      count === trial.rows.length ? 'ok' : 'warning',
      `Its count operation says ${count}.`,
    );
  if (!resource.paged) return undefined;
  await checkPaging(trial, report);
  if (trial.rows.length < 2) {
    report.add('note', 'Filters and sorts: not proven, with so few rows.');
    return undefined;
  }
  return { filter: await proveFilters(trial, report), sort: await proveSorts(trial, report) };
}

/** One call at a time, to go easy on the appliance. */
export async function checkResources(client: AsmClient, report: Report): Promise<Proofs> {
  const proofs: Proofs = {};
  for (const resource of ENTITIES.filter(({ listed }) => listed)) {
    report.section(`${resource.name} (${resource.path})`);
    const proof = await checkResource(client, resource, report).catch((error) =>
      reportFault(resource.name, error, report),
    );
    if (proof) proofs[resource.name] = proof;
  }
  report.section('Settings');
  for (const { path, shape } of [timeZone, ntp, proxy, dhcp, wizardStatus]) {
    try {
      const row = itemRow((await client.get(path)).document);
      report.add('ok', `${shape.name} (${path})`);
      checkPayloads(shape, ['link'], row ? [row] : [], report);
    } catch (error) {
      reportFault(shape.name, error, report);
    }
  }
  return proofs;
}
