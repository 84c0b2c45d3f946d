import { idOf } from '../../asm/model/resource.js';
import { deployments } from '../../asm/resources/deployment.js';
import { networks } from '../../asm/resources/network.js';
import { addressesHeldBy, networkAddress } from '../../asm/resources/network-address.js';
import type { Row } from '../../asm/wire/value.js';
import { onceFor } from '../../base/remember.js';
import { ipAddresses } from '../../query/addresses.js';
import { compareValues } from '../../query/order.js';
import type { Index } from '../../store/row-list.js';
import type { Join } from '../link.js';
import { ownedBy } from './services.js';

const { ipAddress, networkRefId } = networkAddress.fields;

export const addressesIn = onceFor((deployment: Row) =>
  ownedBy(deployments, deployment, addressesHeldBy(deployment)),
);

const deploymentsByNetwork: Index = {
  resource: deployments,
  keysOf: (deployment) => addressesIn(deployment).map(networkRefId.read),
};

export const addressesOfDeployment: Join<Row[]> = async (deployment, loaders) =>
  addressesIn(await loaders.full(deployments, deployment));

export const addressesOfNetwork: Join<Row[]> = async (network, loaders) => {
  const id = idOf(networks, network);
  return (await loaders.lookUpFull(deploymentsByNetwork, id))
    .flatMap(addressesIn)
    .filter((row) => networkRefId.read(row) === id)
    .map((row) => ({ row, key: ipAddresses.key(ipAddress.read(row) ?? '') }))
    .sort((a, b) => compareValues(a.key, b.key, false))
    .map(({ row }) => row);
};
