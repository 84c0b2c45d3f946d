import { readOrNull } from '../asm/model/fields.js';
import type { Resource } from '../asm/model/resource.js';
import { chassis } from '../asm/resources/chassis.js';
import { complianceReports } from '../asm/resources/compliance.js';
import { deployments } from '../asm/resources/deployment.js';
import { devices } from '../asm/resources/device.js';
import { devicesOnGroup } from '../asm/resources/device-group.js';
import { servers } from '../asm/resources/server.js';
import { isRow, type Row, unwrapScalar } from '../asm/wire/value.js';

/** The lists that grow with the estate. The others are small, and are kept whole. */
export const SAMPLED: readonly Resource[] = [devices, chassis, servers, deployments];

const KEYS = ['refId', 'id', 'serviceTag', 'puppetCertName'];
const LINK = /id$|servicetag$|certname$|^value$|^related/i;
const MAX_KEY_LENGTH = 512;

interface Entry {
  resource: Resource;
  id: string | null;
  kind: unknown;
  keys: string[];
  mentions: string[];
}

function keyOf(value: unknown): string[] {
  const text = unwrapScalar(value);
  const fits = typeof text === 'string' && text !== '' && text.length <= MAX_KEY_LENGTH;
  return fits ? [text.toLowerCase()] : [];
}

function addMentions(value: unknown, name: string, found: Set<string>): Set<string> {
  // The options of a parameter are what could have been chosen, and no links.
  if (name === 'options') return found;
  if (LINK.test(name)) for (const key of keyOf(value)) found.add(key);
  if (Array.isArray(value)) for (const item of value) addMentions(item, name, found);
  else if (isRow(value)) for (const key in value) addMentions(value[key], key, found);
  return found;
}

/** One of each kind in turn, so that a small sample has every kind. */
function spread(entries: Entry[], count: number): Entry[] {
  const seen = new Map<unknown, number>();
  const ranked = entries.map((entry) => {
    const rank = seen.get(entry.kind) ?? 0;
    seen.set(entry.kind, rank + 1);
    return { entry, rank };
  });
  return ranked
    .sort((a, b) => a.rank - b.rank)
    .slice(0, count)
    .map(({ entry }) => entry);
}

/** Some devices, their deployments, and all that these link to. It is shown every row, and then chooses. */
export class Sample {
  readonly #entries: Entry[] = [];
  readonly #chosen = new Set<string>();

  see(resource: Resource, row: Row): void {
    this.#entries.push({
      resource,
      id: readOrNull(resource.fields.refId, row),
      kind: unwrapScalar(row.deviceType),
      keys: KEYS.flatMap((name) => keyOf(row[name])),
      mentions: [...addMentions(row, '', new Set())],
    });
  }

  choose(count: number): void {
    const of = (resource: Resource) => this.#entries.filter((each) => each.resource === resource);
    const byKey = new Map<string, Entry[]>();
    for (const entry of this.#entries)
      for (const key of entry.keys)
        byKey
          .set(key, byKey.get(key) ?? [])
          .get(key)
          ?.push(entry);
    const first = spread(of(devices), count);
    const keys = new Set(first.flatMap((entry) => entry.keys));
    const users = of(deployments).filter(({ mentions }) => mentions.some((key) => keys.has(key)));
    // A set's loop also visits what is added to it.
    const chosen = new Set([...first, ...users.slice(0, count)]);
    if (users.length === 0) for (const entry of of(deployments).slice(0, 1)) chosen.add(entry);
    for (const { resource, id, mentions } of chosen) {
      this.#chosen.add(`${resource.path} ${id}`);
      for (const key of mentions) for (const entry of byKey.get(key) ?? []) chosen.add(entry);
    }
  }

  narrows(resource: Resource): boolean {
    return SAMPLED.includes(resource) || resource === complianceReports;
  }

  /** A row without an id is always kept: it is what a report is about. */
  has(resource: Resource, row: Row): boolean {
    if (!this.narrows(resource)) return true;
    const id = readOrNull(resource.fields.refId, row);
    const { path } = resource === complianceReports ? devices : resource;
    return !id || this.#chosen.has(`${path} ${id}`);
  }

  /** A pool lists only the devices that are in the sample. */
  trim(row: Row): Row {
    const list = row.managedDeviceList;
    if (!isRow(list) || !list.managedDevices) return row;
    const managedDevices = devicesOnGroup(row).filter((device) => this.has(devices, device));
    return { ...row, managedDeviceList: { ...list, managedDevices } };
  }
}
