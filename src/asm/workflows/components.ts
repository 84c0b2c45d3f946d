import { randomUUID } from 'node:crypto';
import { int, readOrNull } from '../model/fields.js';
import { component, componentIdOf, networkIdsIn } from '../resources/component.js';
import { asList, asRows, copyOf, isRow, type Row, unwrapScalar } from '../wire/value.js';
import { mirrorJoins, renameJoins } from './joins.js';
import {
  clearValue,
  copyOfNetwork,
  type FindNetwork,
  networksNamedBy,
  releaseResolved,
} from './resolved-values.js';
import { isRaised } from './runs.js';

// Adds and removes a template's components, and updates what refers to them.

const COUNTS: Record<string, string> = {
  SERVER: 'serverCount',
  STORAGE: 'storageCount',
  CLUSTER: 'clusterCount',
  SCALEIO: 'clusterCount',
  SERVICE: 'serviceCount',
  VIRTUALMACHINE: 'vmCount',
  TOR: 'switchCount',
  SDNAS: 'sdnasCount',
};

/** What ties a server component to one machine. */
const MACHINE = [
  'asmGUID',
  'puppetCertName',
  'osPuppetCertName',
  'identifier',
  'managementIpAddress',
  'serialNumber',
  'ip',
];

export const typeOfComponent = (part: Row) => readOrNull(component.fields.type, part) ?? '';

export const parametersOf = (part: Row) =>
  asRows(part.resources).flatMap((group) => asRows(group.parameters));

/** Leaves a server component for ASM to place, with no address or disk of the machine that it had. */
function releaseMachine(part: Row): void {
  const held = MACHINE.filter((name) => unwrapScalar(part[name]));
  if (held.length === 0) return;
  const names = held.map((name) => unwrapScalar(part[name]));
  for (const name of held) part[name] = null;
  // After a migration, this names the machine before.
  part.resources = asRows(part.resources).filter(
    (group) => unwrapScalar(group.id) !== 'asm::baseserver',
  );
  for (const parameter of parametersOf(part)) {
    const isOwn =
      names.includes(unwrapScalar(parameter.value)) ||
      String(unwrapScalar(parameter.id)).startsWith('static_ip_value');
    if (isOwn) clearValue(parameter);
    else releaseResolved(parameter);
  }
}

/** A component to add, still under its old id. Two servers never share a machine. */
export function copyOfComponent(original: Row): Row {
  const part = copyOf(original);
  if (typeOfComponent(part) === 'SERVER') releaseMachine(part);
  if (isRaised(part, 'teardown')) part.teardown = false;
  return part;
}

/** Gives a copy its id wherever it had the old one. Without a device, a component is its own certificate name. */
function rename(part: Row, id: string, idFor: (id: string) => string | undefined): void {
  const own = [componentIdOf(part)];
  const certName = readOrNull(component.fields.puppetCertName, part);
  if (
    certName &&
    (certName === own[0] || ['VIRTUALMACHINE', 'SERVICE'].includes(typeOfComponent(part)))
  ) {
    own.push(certName);
    part.puppetCertName = id;
  }
  for (const parameter of parametersOf(part)) {
    const value = unwrapScalar(parameter.value);
    if (typeof value !== 'string' || value === '') continue;
    const renamed = own.includes(value) ? id : (idFor(value) ?? value);
    if (renamed !== value) parameter.value = renamed;
  }
  part.id = id;
  part.name ??= id;
  renameJoins(part, idFor);
}

/** Appends copies of components of `source` under new ids. Their joins to what `template` lacks are dropped. */
export function appendCopies(template: Row, copies: readonly Row[], source: Row): void {
  const existing = new Set(asRows(template.components).map(componentIdOf));
  const added = copies.map((copy) => ({ copy, from: componentIdOf(copy) ?? '', id: randomUUID() }));
  const idFor = (id: string) =>
    added.find(({ from }) => from === id)?.id ?? (existing.has(id) ? id : undefined);
  const originalIdOf = (newId: string) => added.find(({ id }) => id === newId)?.from ?? newId;
  for (const { copy, id } of added) rename(copy, id, idFor);
  template.components = [...asList(template.components), ...copies];
  for (const { copy, from } of added)
    mirrorJoins(copy, from, asRows(template.components), source, originalIdOf);
}

export function removeComponents(template: Row, ids: readonly unknown[]): void {
  template.components = asList(template.components).filter(
    (part) => !isRow(part) || !ids.includes(componentIdOf(part)),
  );
  for (const part of asRows(template.components))
    renameJoins(part, (id) => (ids.includes(id) ? undefined : id));
}

/** Runs a change, and brings the counts and the list of networks that PowerFlex Manager keeps up to date. */
export async function withSummaries(
  template: Row,
  findNetwork: FindNetwork,
  change: () => Promise<void> | void,
): Promise<void> {
  const tally = (name: string) =>
    asRows(template.components).filter((part) => COUNTS[typeOfComponent(part)] === name).length;
  const named = () => networksNamedBy(template.components);
  const before = {
    counts: [...new Set(Object.values(COUNTS))].map((name) => [name, tally(name)] as const),
    networks: named(),
  };
  await change();
  for (const [name, earlier] of before.counts) {
    const count = readOrNull(int(name, ''), template);
    if (count !== null && tally(name) !== earlier) template[name] = count + tally(name) - earlier;
  }

  // XML leaves an empty list out, so the counts show whether the product keeps one.
  if (!('serverCount' in template) && !template.networks) return;
  const listed = asRows(template.networks);
  const idIn = (copy: Row) => String(unwrapScalar(copy.id));
  const inUse = networkIdsIn(template.components);
  const kept = listed.filter(
    (copy) => inUse.includes(idIn(copy)) || !before.networks.includes(idIn(copy)),
  );
  const newIds = named().filter(
    (id) => !before.networks.includes(id) && !listed.some((copy) => idIn(copy) === id),
  );
  const added = (await Promise.all(newIds.map(findNetwork))).filter(isRow).map(copyOfNetwork);
  if (added.length > 0 || kept.length < listed.length) template.networks = [...kept, ...added];
}
