import { embeddedJson, embeddedNetworks } from '../resources/component.js';
import { asList, asRows, forEachRow, isRow, type Row, unwrapScalar } from '../wire/value.js';

// Beside its text, a parameter may hold the same value resolved. ASM may read either.

export type FindNetwork = (id: string) => Promise<Row | null>;

const NETWORK_PROPERTIES = [
  'id',
  'name',
  'description',
  'type',
  'vlanId',
  'static',
  'staticNetworkConfiguration',
];
/** These hold the value's own JSON, parsed. */
const PARSED = ['protectionDomainSettings', 'scaleIODiskConfiguration'];
const RESOLVED = [
  'networks',
  'networkIpAddressList',
  'networkConfiguration',
  'raidConfiguration',
  ...PARSED,
];

const idIn = (entry: unknown) =>
  String(unwrapScalar(isRow(entry) && 'id' in entry ? entry.id : entry));
const holds = (parameter: Row, name: string) => asRows(parameter[name]).length > 0;

export const copyOfNetwork = (network: Row): Row =>
  Object.fromEntries(NETWORK_PROPERTIES.map((name) => [name, network[name] ?? null]));

/** The ids in the lists of networks at any depth. */
export function networksNamedBy(value: unknown): string[] {
  const ids = new Set<string>();
  forEachRow(value, (row) => {
    for (const entry of [row.networks, row.networkIpAddressList].flatMap(asList))
      ids.add(idIn(entry));
  });
  return [...ids];
}

const listsNetworks = (parameter: Row) =>
  holds(parameter, 'networks') ||
  (Array.isArray(parameter.networks) &&
    /network/i.test(idIn(parameter)) &&
    /LIST|ENUMERATED/.test(String(parameter.type)));

function idsInValue(parameter: Row, value: string): string[] {
  if (holds(parameter, 'networkConfiguration')) return networksNamedBy(embeddedJson(value));
  const isList = listsNetworks(parameter) || holds(parameter, 'networkIpAddressList');
  return isList ? [...new Set(value.split(',').filter(Boolean))] : [];
}

function resolvedLayout(old: Row, value: string, copies: Map<string, Row>): Row | null {
  const layout = embeddedJson(value);
  if (!isRow(layout)) return null;
  // PowerFlex Manager's templates name their networks here too, and hold no copies.
  const hasCopies = embeddedNetworks(old).length > 0 || networksNamedBy(old).length === 0;
  forEachRow(layout, (row) => {
    if (hasCopies && Array.isArray(row.networks))
      row.networkObjects = row.networks.map((id) => copies.get(idIn(id)));
  });
  const { fabrics, interfaces, servertype } = layout;
  // A recorded blade has its cards under `fabrics` in the text, and under `interfaces` here.
  const cards =
    !holds(old, 'fabrics') && servertype === 'blade' && asList(fabrics).length > 0
      ? fabrics
      : interfaces;
  const shared = Object.entries(layout).filter(([name]) => name in old);
  return { ...old, ...Object.fromEntries(shared), interfaces: cards };
}

export function clearValue(parameter: Row): void {
  parameter.value = null;
  for (const name of RESOLVED) if (holds(parameter, name)) parameter[name] = null;
}

function dropAddresses(value: unknown): boolean {
  let found = false;
  forEachRow(value, (row) => {
    if (!unwrapScalar(row.ipAddress)) return;
    row.ipAddress = null;
    found = true;
  });
  return found;
}

/** Takes out the addresses and disks that one machine was given. */
export function releaseResolved(parameter: Row): void {
  if (holds(parameter, 'raidConfiguration')) parameter.raidConfiguration = null;
  dropAddresses(parameter);
  const layout =
    holds(parameter, 'networkConfiguration') && embeddedJson(unwrapScalar(parameter.value));
  if (dropAddresses(layout)) parameter.value = JSON.stringify(layout);
}

/** Sets a parameter's text and all that repeats it. Returns the ids of the networks that do not exist. */
export async function setValue(
  parameter: Row,
  value: string,
  findNetwork: FindNetwork,
): Promise<string[]> {
  const ids = idsInValue(parameter, value);
  const wasEmpty = !unwrapScalar(parameter.value);
  parameter.value = value;
  // If the parameter had no text, its resolved value did not come from one, and stays if it matches.
  if (wasEmpty && String(ids.toSorted()) === String(networksNamedBy(parameter).sort())) return [];

  // A network that stays keeps its copy, with any address that it was given.
  const copies = new Map(embeddedNetworks(parameter).map((copy) => [idIn(copy), copy]));
  const unknown: string[] = [];
  for (const id of ids.filter((id) => !copies.has(id))) {
    const network = await findNetwork(id);
    if (network) copies.set(id, copyOfNetwork(network));
    else unknown.push(id);
  }
  if (listsNetworks(parameter)) parameter.networks = ids.flatMap((id) => copies.get(id) ?? []);
  if (holds(parameter, 'networkIpAddressList')) {
    const old = asRows(parameter.networkIpAddressList);
    parameter.networkIpAddressList = ids.map(
      (id) => old.find((entry) => idIn(entry) === id) ?? { id, ipAddress: null },
    );
  }
  if (isRow(parameter.networkConfiguration))
    parameter.networkConfiguration = resolvedLayout(parameter.networkConfiguration, value, copies);
  // Only ASM can choose the disks.
  if (holds(parameter, 'raidConfiguration')) parameter.raidConfiguration = null;
  for (const name of PARSED)
    if (holds(parameter, name)) parameter[name] = embeddedJson(value) ?? null;
  return unknown;
}
