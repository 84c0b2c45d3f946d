import { Kind, parse } from 'graphql';

export const EVERYTHING = 2 ** 31 - 1;
/** As many as fit in a URL of 8 KB, with their commas escaped. */
const IDS_PER_CALL = 225;

/** What the caller selected, and the fields that a resolver needs besides. */
export function withFields(fields) {
  const added = parse(fields, { noLocation: true }).definitions[0].selectionSet.selections;
  return ({ selections }) => ({ kind: Kind.SELECTION_SET, selections: [...selections, ...added] });
}

// Declared once, because Mesh keeps its loaders and parsed selections by identity.
const DEVICES_BY_ID = {
  selectionSet: withFields('{ refId }'),
  dataLoaderOptions: { maxBatchSize: IDS_PER_CALL },
  argsFromKeys: (ids) => ({ filter: `eq,refId,${ids.join(',')}`, limit: ids.length }),
  valuesFromResults(devices, ids) {
    const byId = new Map(devices.map((device) => [device.refId, device]));
    return ids.map((id) => byId.get(id) ?? null);
  },
};

// ASM cannot filter chassis by id, so one call reads them all. A key is an id or a held tag.
const CHASSIS_BY_KEY = {
  selectionSet: withFields('{ refId servers ioms }'),
  argsFromKeys: () => ({ limit: EVERYTHING }),
  valuesFromResults(list, keys) {
    const byKey = new Map();
    for (const chassis of list) {
      byKey.set(chassis.refId, chassis);
      for (const held of chassis.servers ?? []) byKey.set(held.serviceTag, chassis);
      for (const held of chassis.ioms ?? []) byKey.set(held.serviceTag, chassis);
    }
    return keys.map((key) => byKey.get(key) ?? null);
  },
};

export function deviceIdsOf({ deploymentDevice, serviceTemplate }) {
  const ids = [
    ...(deploymentDevice ?? []).map((member) => member.refId),
    ...(serviceTemplate?.components ?? []).map((component) => component.asmGUID),
  ];
  return [...new Set(ids.filter(Boolean))];
}

const withHealth = withFields('{ health }');

export const resolvers = {
  Query: {
    async devicesWithHealth(root, { health }, context, info) {
      const devices = await context.Asm.Query.devices({
        root,
        context,
        info,
        args: { limit: EVERYTHING },
        selectionSet: withHealth,
      });
      return devices.filter((device) => device.health === health);
    },
  },
  Deployment: {
    devices: {
      selectionSet: '{ deploymentDevice serviceTemplate }',
      resolve(root, _args, context, info) {
        const key = deviceIdsOf(root);
        return context.Asm.Query.devices({ root, context, info, key, ...DEVICES_BY_ID });
      },
    },
  },
  Device: {
    chassis: {
      selectionSet: '{ chassisId serviceTag deviceType }',
      resolve(root, _args, context, info) {
        if (root.deviceType === 'RackServer') return null;
        const key = root.chassisId ?? root.serviceTag;
        return context.Asm.Query.chassisList({ root, context, info, key, ...CHASSIS_BY_KEY });
      },
    },
  },
};
