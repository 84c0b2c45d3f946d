import { addressRange, addressToNumber } from '../addresses.js';
import { type ApiCall, route } from '../http/router.js';
import { NETWORKS } from '../lists/collections.js';
import { integerParameter, pageOf } from '../lists/page.js';
import { Refusal } from '../refusal.js';
import { type Row, rowOf, rowsOf, stringsIn, textOf } from '../rows.js';
import { listReply, NO_CONTENT, valueReply } from '../wire/reply.js';
import {
  deleteRoute,
  findRow,
  insertRow,
  readRoute,
  replaceRow,
  requireProperties,
  requireRow,
} from './store.js';

const MAX_VLAN = 4094;
const MAX_RESERVATION = 65_536;

const rangesOf = (network: Row): Row[] => rowsOf(rowOf(network.staticNetworkConfiguration).ipRange);

function readNetwork({ appliance, body }: ApiCall, old?: Row): Row {
  const network = body.row({ like: old });
  requireProperties(network, 'type');
  const vlanId = Number(network.vlanId ?? 0);
  if (!Number.isInteger(vlanId) || vlanId < 0 || vlanId > MAX_VLAN) {
    throw new Refusal(400, `vlanId must be a whole number up to ${MAX_VLAN}.`);
  }
  for (const range of rangesOf(network)) {
    const first = addressToNumber(textOf(range.startingIp));
    const last = addressToNumber(textOf(range.endingIp));
    if (first === undefined || last === undefined || first > last) {
      throw new Refusal(400, 'An IP range runs from one IPv4 address up to another.');
    }
    range.id ??= appliance.mint.id();
  }
  return network;
}

function requireUsageId({ query }: ApiCall): string {
  const usageId = query.get('usageGUID');
  if (!usageId) throw new Refusal(400, 'usageGUID is required.');
  return usageId;
}

function firstFreeAddresses(network: Row, taken: Map<string, string>, count: number): string[] {
  const free = new Set<string>();
  for (const range of rangesOf(network)) {
    for (const address of addressRange(textOf(range.startingIp), textOf(range.endingIp))) {
      if (!taken.has(address)) free.add(address);
      if (free.size === count) return [...free];
    }
  }
  throw new Refusal(400, 'The network does not have that many free addresses.');
}

export const networkRoutes = [
  readRoute(NETWORKS),

  route('GET /Network', (call) => {
    const { rows, headers } = pageOf(call, NETWORKS);
    if (rows.length === 0) throw new Refusal(404, 'No networks were found.');
    return { ...listReply(NETWORKS.name, rows), headers };
  }),

  route('POST /Network', (call) =>
    valueReply(NETWORKS.name, insertRow(call, NETWORKS, readNetwork(call)), 201),
  ),

  route('PUT /Network/{id}', (call, id) => {
    const old = requireRow(call, NETWORKS, id);
    replaceRow(call, NETWORKS, old, readNetwork(call, old));
    return NO_CONTENT;
  }),

  deleteRoute(NETWORKS, ({ appliance: { estate, reservations } }, network) => {
    const id = textOf(network.id);
    if (estate.deployments.some(({ serviceTemplate }) => stringsIn(serviceTemplate).includes(id))) {
      throw new Refusal(409, 'A deployment still uses this network.');
    }
    reservations.delete(id);
  }),

  route('PUT /Network/ipAddress/assign', (call) => {
    const networkId = call.query.get('networkId') ?? '';
    const network = findRow(call, NETWORKS, networkId);
    if (!network) throw new Refusal(400, 'There is no Network with that id.');
    const usageId = requireUsageId(call);
    const count = integerParameter(call.query, 'numberToReserve', 0);
    if (count < 1 || count > MAX_RESERVATION) {
      throw new Refusal(400, `numberToReserve must be from 1 to ${MAX_RESERVATION}.`);
    }
    const taken = call.appliance.reservations.get(networkId) ?? new Map<string, string>();
    const addresses = firstFreeAddresses(network, taken, count);
    for (const address of addresses) taken.set(address, usageId);
    call.appliance.reservations.set(networkId, taken);
    return {
      status: 200,
      content: { root: 'ipAddresses', value: addresses, xmlValue: { ipAddress: addresses } },
    };
  }),

  route('PUT /Network/ipAddress/release', (call) => {
    const usageId = requireUsageId(call);
    for (const taken of call.appliance.reservations.values()) {
      for (const [address, holder] of taken) if (holder === usageId) taken.delete(address);
    }
    return NO_CONTENT;
  }),
];
