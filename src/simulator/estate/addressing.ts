import { addressRange } from '../addresses.js';
import { type Row, rowOf, rowsOf, textOf } from '../rows.js';
import { parametersOf } from './members.js';

const partitionsOf = (parameter: Row): Row[] =>
  rowsOf(rowOf(parameter.networkConfiguration).interfaces)
    .flatMap((card) => rowsOf(card.interfaces))
    .flatMap((port) => rowsOf(port.partitions));

/** Gives components the next address of each static network that they are on, until its range runs out. */
export function addressPool(networks: Row[]): (component: Row) => void {
  const pools = new Map(
    networks.map((network) => {
      const configuration = rowOf(network.staticNetworkConfiguration);
      const [range = {}] = rowsOf(configuration.ipRange);
      return [
        network.id,
        {
          configuration,
          addresses: addressRange(textOf(range.startingIp), textOf(range.endingIp)),
        },
      ];
    }),
  );
  return (component) => {
    for (const partition of parametersOf(component).flatMap(partitionsOf)) {
      for (const copy of rowsOf(partition.networkObjects)) {
        const pool = pools.get(copy.id);
        const ipAddress = pool?.addresses.next().value;
        if (ipAddress) copy.staticNetworkConfiguration = { ...pool?.configuration, ipAddress };
      }
      for (const entry of rowsOf(partition.networkIpAddressList))
        entry.ipAddress = pools.get(entry.id)?.addresses.next().value ?? null;
    }
  };
}
