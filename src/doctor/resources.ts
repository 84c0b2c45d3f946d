import { MissingPath } from '../asm/absence.js';
import type { AsmClient } from '../asm/client.js';
import { Collection } from '../asm/collection.js';
import type { Resource } from '../asm/model/resource.js';
import { fitsInPath } from '../asm/paths.js';
import type { Profile } from '../asm/profile.js';
import { ENTITIES } from '../asm/resources/index.js';
import { dhcp, ntp, proxy, timeZone, wizardStatus } from '../asm/resources/settings.js';
import { itemRow } from '../asm/wire/lists.js';
import { hasCode, hasStatus, toError } from '../base/errors.js';
import { collect, readAll } from '../scan/read-all.js';
import { proveFilters } from './filters.js';
import { costOf, type ListCost } from './mirror.js';
import { checkPaging } from './paging.js';
import { checkPayloads } from './payloads.js';
import type { Report } from './report.js';
import { proveSorts } from './sorts.js';
import { Trial } from './trial.js';

type Proofs = Profile['resources'];

/** Without these the gateway is of little use. Others may be missing from a release. */
const ESSENTIAL = new Set(['Device', 'Chassis', 'Server', 'Template', 'Deployment']);

function reportFault(name: string, error: unknown, report: Report): void {
  const { message } = toError(error);
  const isEssential = ESSENTIAL.has(name);
  if (hasStatus(error, 403))
    report.add(
      isEssential ? 'failure' : 'warning',
      message,
      'Use an account with a wider role, if you need it.',
    );
  else if (
    !isEssential &&
    (hasStatus(error, 404, 405) ||
      error instanceof MissingPath ||
      hasCode(error, 'ASM_UNSUPPORTED'))
  )
    report.add('warning', message, 'This release may not have it. Its fields will give errors.');
  else report.add('failure', message, "Check the appliance's own log, and run this again.");
}

async function checkResource(client: AsmClient, resource: Resource, report: Report) {
  const list = new Collection(client, resource);
  const startedAt = performance.now();
  const trial = new Trial(list, await collect(readAll(list, { parameters: [], full: false })));
  const ms = performance.now() - startedAt;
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
  return {
    rows: trial.rows.length,
    cost: costOf(resource, trial.rows, item, ms),
    proof: await prove(trial, report),
  };
}

async function prove(trial: Trial, report: Report): Promise<Proofs[string] | undefined> {
  if (!trial.list.resource.paged) return undefined;
  await checkPaging(trial, report);
  if (trial.rows.length < 2) {
    report.add('note', 'Filters and sorts: not proven, with so few rows.');
    return undefined;
  }
  return { filter: await proveFilters(trial, report), sort: await proveSorts(trial, report) };
}

const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;

function describe({ filter, sort }: Proofs[string]): string {
  const filters = Object.values(filter).filter(({ operators }) => operators.length > 0).length;
  const sorts = Object.keys(sort).length;
  return filters + sorts > 0
    ? `; ${counted(filters, 'filter')} and ${counted(sorts, 'sort')} proven`
    : '';
}

/** Checks what the product has. One call at a time, to go easy on the appliance. */
export async function checkResources(
  client: AsmClient,
  report: Report,
): Promise<{ proofs: Proofs; costs: ListCost[] }> {
  const { capabilities } = client.appliance;
  const [proofs, costs]: [Proofs, ListCost[]] = [{}, []];
  const lists = ENTITIES.filter((resource) => resource.listed && capabilities.has(resource));
  for (const [index, resource] of lists.entries()) {
    const step = `[${index + 1}/${lists.length}] ${resource.name}`;
    report.section(`${step} (${resource.path})`, resource.name);
    try {
      const { rows, cost, proof } = await checkResource(client, resource, report);
      report.summarise('ok', `${step}: ${counted(rows, 'row')}${proof ? describe(proof) : ''}`);
      costs.push(cost);
      if (proof) proofs[resource.name] = proof;
    } catch (error) {
      reportFault(resource.name, error, report);
    }
  }
  return { proofs, costs };
}

export async function checkSettings(client: AsmClient, report: Report): Promise<void> {
  const { product } = client.appliance.capabilities;
  const answering: string[] = [];
  for (const { path, shape } of [timeZone, ntp, proxy, dhcp, wizardStatus]) {
    if (!product.serves('GET', path)) continue;
    report.section(`${shape.name} (${path})`, shape.name);
    try {
      const row = itemRow((await client.get(path)).document);
      report.add('ok', 'It answers.');
      checkPayloads(shape, ['link'], row ? [row] : [], report);
      answering.push(path.slice(1));
    } catch (error) {
      reportFault(shape.name, error, report);
    }
  }
  if (answering.length > 0) report.summarise('ok', `Settings: ${answering.join(', ')}`);
}
