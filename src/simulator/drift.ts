import type { Appliance } from './appliance.js';
import { wireDate } from './dates.js';
import { credentialIdOf } from './estate/credentials.js';
import { HEALTH_MESSAGES } from './estate/device.js';
import { addDevice, removeDevice } from './estate/inventory.js';
import { deviceIdsOf } from './estate/members.js';
import { makeServer } from './estate/server.js';
import { asPowerFlexDevice } from './powerflex/hardware.js';
import { installDefaultFirmware } from './routes/firmware.js';
import { type Row, textOf } from './rows.js';
import type { Estate } from './types.js';

const TRIES = 50;
const FAULTS = ['YELLOW', 'YELLOW', 'RED', 'UNKNOWN'] as const;
const RENAMED = /-(lab|prod|spare)$/;

/** A happening gives the device that it changed, or nothing if it found none that suits. */
type Happening = (at: number) => Row | undefined;

const twinOf = ({ servers, chassis }: Estate, { refId }: Row) =>
  servers.find((row) => row.refId === refId) ?? chassis.find((row) => row.refId === refId);

/** Sets only what the row has, since products and kinds of device differ in that. */
function update(row: Row | undefined, values: Row): void {
  for (const [name, value] of Object.entries(values))
    if (row?.[name] !== undefined && row[name] !== null) row[name] = value;
}

/** The small things that happen to an estate when nobody writes to it. */
export class Drift {
  #added = 0;
  readonly #spares = new Set<unknown>();
  readonly #happenings: [Happening, ...Happening[]];

  constructor(private readonly appliance: Appliance) {
    const weighted: [number, Happening][] = [
      [20, () => this.#changeHealth()],
      [10, () => this.#switchPower()],
      [4, (at) => this.#updateFirmware(at)],
      [2, () => this.#rename()],
      [2, (at) => this.#addOrRemove(at)],
    ];
    this.#happenings = [
      (at) => this.#inventory(at),
      ...weighted.flatMap(([weight, happening]) => Array<Happening>(weight).fill(happening)),
    ];
  }

  advance(count: number, at: number): string[] {
    const changed = new Set<string>();
    for (let done = 0, missed = 0; done < count && missed < TRIES; ) {
      const device = this.appliance.mint.oneOf(this.#happenings)(at);
      if (device) changed.add(textOf(device.refId));
      done += Number(Boolean(device));
      missed = device ? 0 : missed + 1;
    }
    this.appliance.noteChange();
    return [...changed];
  }

  #pick(suits: (row: Row) => boolean, rows = this.appliance.estate.devices): Row | undefined {
    for (let tries = 0; tries < TRIES; tries++) {
      const row = rows[this.appliance.mint.below(rows.length)];
      if (row && suits(row)) return row;
    }
    return undefined;
  }

  #update(device: Row | undefined, values: Row): Row | undefined {
    update(device, values);
    update(device && twinOf(this.appliance.estate, device), values);
    return device;
  }

  /** Faults are mended more readily than they come, so most of the estate stays green. */
  #changeHealth(): Row | undefined {
    const { mint } = this.appliance;
    const device = this.#pick(({ health }) =>
      health === 'GREEN' ? mint.chance(0.2) : textOf(health) in HEALTH_MESSAGES,
    );
    const health = device?.health === 'GREEN' ? mint.oneOf(FAULTS) : 'GREEN';
    const healthMessage = HEALTH_MESSAGES[health];
    return this.#update(device, { health, healthMessage, needsAttention: health === 'RED' });
  }

  #switchPower(): Row | undefined {
    const { mint, estate } = this.appliance;
    const server = this.#pick((row) => row.powerState !== 'ON' || mint.chance(0.2), estate.servers);
    if (server) server.powerState = server.powerState === 'ON' ? 'OFF' : 'ON';
    return server;
  }

  #updateFirmware(at: number): Row | undefined {
    const device = this.#pick(({ compliance }) => compliance === 'NONCOMPLIANT');
    if (device) installDefaultFirmware(this.appliance.estate, new Set([device.refId]));
    return this.#update(device, { complianceCheckDate: wireDate(at) });
  }

  #rename(): Row | undefined {
    const { mint, estate } = this.appliance;
    const server = this.#pick(() => true, estate.servers);
    const device = server && estate.devices.find(({ refId }) => refId === server.refId);
    const old = textOf(device?.displayName);
    const name = RENAMED.test(old)
      ? old.replace(RENAMED, '')
      : `${old}-${mint.oneOf(['lab', 'prod', 'spare'])}`;
    return this.#update(device, { displayName: name, hostName: name, hostname: name });
  }

  #inventory(at: number): Row | undefined {
    const date = wireDate(at);
    const device = this.#pick(() => true);
    return this.#update(device, { inventoryDate: date, inventoryTime: date });
  }

  /** Only a server that came this way goes again, and not once it is deployed. */
  #addOrRemove(at: number): Row | undefined {
    const { mint, estate, product } = this.appliance;
    if (this.#spares.size === 0 || mint.chance(1 / this.#spares.size)) {
      const { device, server } = makeServer(mint, {
        name: `new-${String(++this.#added).padStart(2, '0')}`,
        deviceType: 'RackServer',
        credId: credentialIdOf(estate.credentials, 'serverCredential'),
      });
      const date = wireDate(at);
      update(device, { discoveredDate: date, inventoryDate: date, complianceCheckDate: date });
      update(server, { discoveryTime: date, inventoryTime: date });
      estate.servers.push(server);
      addDevice(estate, product === 'powerflex' ? asPowerFlexDevice(device) : device);
      this.#spares.add(device.refId);
      return device;
    }
    const [oldest] = this.#spares;
    this.#spares.delete(oldest);
    const device = estate.devices.find(({ refId }) => refId === oldest);
    if (!device || estate.deployments.some((each) => deviceIdsOf(each).includes(textOf(oldest))))
      return undefined;
    removeDevice(estate, device);
    return device;
  }
}
