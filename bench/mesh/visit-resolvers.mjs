import { deviceIdsOf, EVERYTHING, withFields } from './resolvers.mjs';

const SERVERS_A_CALL = 100;
const DEVICE =
  '{ refId displayName serviceTag ipAddress model manufacturer deviceType health state memoryInGB }';

const allDevices = (root, context, info, selectionSet) =>
  context.Asm.Query.devices({ root, context, info, args: { limit: EVERYTHING }, selectionSet });

/** In the floor's pages, each asked for while the one before is on its way. */
async function allServers(root, context, info, selectionSet) {
  const page = (index) => {
    const args = { offset: index * SERVERS_A_CALL, limit: SERVERS_A_CALL };
    return context.Asm.Query.servers({ root, context, info, args, selectionSet });
  };
  const servers = [];
  for (let index = 1, current = page(0); ; index++) {
    const next = page(index);
    const rows = await current;
    servers.push(...rows);
    if (rows.length < SERVERS_A_CALL) return servers.concat(await next);
    current = next;
  }
}

function countBy(rows, field) {
  const counts = new Map();
  for (const row of rows) counts.set(row[field], (counts.get(row[field]) ?? 0) + 1);
  return [...counts]
    .map(([key, count]) => ({ key, count }))
    .sort((a, b) => b.count - a.count || (a.key < b.key ? -1 : 1));
}

const pageOf = (rows, first) => ({ totalCount: rows.length, nodes: rows.slice(0, first) });

const DEPLOYMENTS_BY_DEVICE = {
  selectionSet: withFields('{ deploymentDevice serviceTemplate }'),
  argsFromKeys: () => ({ limit: EVERYTHING }),
  valuesFromResults(deployments, refIds) {
    const ids = new Map(deployments.map((row) => [row, deviceIdsOf(row)]));
    return refIds.map((refId) => deployments.filter((row) => ids.get(row).includes(refId)));
  },
};

const withPlace = withFields('{ chassisId serviceTag }');
const withMemory = withFields('{ refId memory }');

export const visitResolvers = {
  Query: {
    devicesByHealth: async (root, _args, context, info) =>
      countBy(await allDevices(root, context, info, '{ health }'), 'health'),
    serversByModel: async (root, _args, context, info) =>
      countBy(await allServers(root, context, info, '{ model }'), 'model'),
    async devicesNamed(root, { text, first }, context, info) {
      const devices = await allDevices(root, context, info, DEVICE);
      return pageOf(
        devices.filter((device) => device.displayName.toLowerCase().includes(text)),
        first,
      );
    },
    async pageWithHealth(root, { health, first }, context, info) {
      const devices = await allDevices(root, context, info, DEVICE);
      return pageOf(
        devices.filter((device) => device.health === health),
        first,
      );
    },
    largestServers: async (root, { first }, context, info) =>
      (await allServers(root, context, info, withMemory))
        .sort((a, b) => b.memory - a.memory || (a.refId < b.refId ? -1 : 1))
        .slice(0, first),
    async devicesInChassis(root, args, context, info) {
      const [{ servers, ioms }, devices] = await Promise.all([
        context.Asm.Query.chassis({ root, context, info, args, selectionSet: '{ servers ioms }' }),
        allDevices(root, context, info, withPlace),
      ]);
      const tags = [...(servers ?? []), ...(ioms ?? [])].map((held) => held.serviceTag);
      return devices.filter(({ chassisId, serviceTag }) =>
        chassisId ? chassisId === args.refId : tags.includes(serviceTag),
      );
    },
  },
  Device: {
    deployments: {
      selectionSet: '{ refId }',
      resolve: (root, _args, context, info) =>
        context.Asm.Query.deployments({
          root,
          context,
          info,
          key: root.refId,
          ...DEPLOYMENTS_BY_DEVICE,
        }),
    },
  },
};
