import { deviceIdsOf } from '../estate/members.js';
import * as collections from '../lists/collections.js';
import type { Row } from '../rows.js';
import type { Estate } from '../types.js';
import { RequestBody } from '../wire/request-body.js';
import type { Recording } from './read.js';

/** By path. */
export const COLLECTIONS = new Map(
  [
    collections.DEVICES,
    collections.CHASSIS,
    collections.SERVERS,
    collections.TEMPLATES,
    collections.DEPLOYMENTS,
    collections.NETWORKS,
    collections.DEVICE_GROUPS,
    collections.CREDENTIALS,
    collections.FIRMWARE_REPOSITORIES,
    collections.OS_REPOSITORIES,
    collections.USERS,
    collections.ADD_ON_MODULES,
    collections.DISCOVERY_REQUESTS,
  ].map((collection) => [`/${collection.name}`, collection]),
);

export const SETTINGS = new Map<string, Exclude<keyof Estate['settings'], 'timeZones'>>([
  ['/Timezone', 'timeZone'],
  ['/NTP', 'ntp'],
  ['/Proxy', 'proxy'],
  ['/DHCP', 'dhcp'],
  ['/WizardStatus', 'wizardStatus'],
]);

/** What was not recorded is empty here. `Replay` lets no call read that. */
export function estateOf({ lists, replies }: Recording): Estate {
  function setting<T>(path: string, read: (body: RequestBody) => T): T | undefined {
    const reply = replies.find((other) => other.path === path && other.status === 200);
    try {
      return reply && read(new RequestBody(reply.body, reply.headers['content-type']));
    } catch {
      // An unreadable setting is still served as it was recorded.
      return undefined;
    }
  }
  return {
    ...Object.fromEntries(
      [...COLLECTIONS].map(([path, { list }]) => [list, [...(lists.get(path)?.rows ?? [])]]),
    ),
    settings: {
      ...Object.fromEntries(
        [...SETTINGS].map(([path, name]) => [name, setting(path, (body) => body.row()) ?? {}]),
      ),
      timeZones: setting('/Timezone/all', (body) => body.rows()) ?? [],
    },
  } as Estate;
}

type Derive = (estate: Estate) => void;

/** Keeps `derive` to the deployments that change and their devices, so that the rest stays as recorded. */
export function onlyWhereChanged(derive: Derive, recorded: Estate): Derive {
  const survey = ({ deployments }: Estate) =>
    new Map(
      deployments.map((row) => [
        row,
        { stamp: `${row.status} ${row.updatedDate}`, deviceIds: deviceIdsOf(row) },
      ]),
    );
  let before = survey(recorded);
  return (estate) => {
    const now = survey(estate);
    const hasChanged = (row: Row) => before.get(row)?.stamp !== now.get(row)?.stamp;
    const touched = new Set<unknown>(
      [...before, ...now].flatMap(([row, { deviceIds }]) => (hasChanged(row) ? deviceIds : [])),
    );
    derive({
      ...estate,
      deployments: estate.deployments.map((row) => (hasChanged(row) ? row : { ...row })),
      devices: estate.devices.filter(({ refId }) => touched.has(refId)),
    });
    before = now;
  };
}
