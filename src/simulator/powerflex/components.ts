import type { Mint } from '../estate/mint.js';
import {
  choice,
  onlyWhen,
  parameter,
  poolOptions,
  REQUIRED_AT_DEPLOYMENT,
  resource,
} from '../estate/parameters.js';
import type { Row } from '../rows.js';
import { secret } from '../secret.js';

const addressList = (networks: Row[]) => networks.map(({ id }) => ({ id, ipAddress: null }));

/** As recorded, it names its networks and holds no copies of them. */
function networkParameter(mint: Mint, networks: Row[]): Row {
  const interfaces = networks.map((network, index) => {
    const partition = {
      id: mint.uuid(),
      name: '1',
      minimum: 0,
      maximum: 100,
      networks: [network.id],
      networkIpAddressList: addressList([network]),
    };
    const port = { id: mint.uuid(), name: 'Port 1', partitioned: false, partitions: [partition] };
    return {
      id: mint.uuid(),
      name: `Interface ${index + 1}`,
      enabled: true,
      fabrictype: 'ethernet',
      nictype: '2x25Gb',
      interfaces: [port],
    };
  });
  const layout = { id: mint.uuid(), interfaces };
  return parameter(
    'network_configuration',
    'Networks',
    'NETWORKCONFIGURATION',
    JSON.stringify(layout),
    { networkConfiguration: layout },
  );
}

export const nodeResources = (mint: Mint, networks: Row[]): Row[] => [
  resource('asm::server', 'Operating system', [
    parameter('os_host_name', 'Host name', 'STRING', '', {
      ...REQUIRED_AT_DEPLOYMENT,
      maxLength: 63,
    }),
    choice('razor_image', 'Image', ['sles-15', 'esxi-8.0'], { required: true }),
    parameter('admin_password', 'Administrator password', 'PASSWORD', secret('os')),
    parameter('scaleio_enabled', 'Use for PowerFlex', 'BOOLEAN', 'true'),
    choice(
      'scaleio_role',
      'Role',
      ['hyperconverged', 'storage_only', 'compute_only'],
      onlyWhen('scaleio_enabled', 'true'),
    ),
    choice('scaleio_mdm_role', 'Metadata manager role', ['none', 'primary_mdm', 'standby_mdm']),
    parameter('compression_enabled', 'Compression', 'BOOLEAN', 'false'),
  ]),
  resource('asm::idrac', 'Node', [
    choice('server_source', 'Source', ['pool', 'manual'], REQUIRED_AT_DEPLOYMENT),
    choice('server_pool', 'Node pool', ['-1'], {
      options: poolOptions().map((pool) => ({
        ...pool,
        dependencyTarget: null,
        dependencyValue: null,
      })),
      ...REQUIRED_AT_DEPLOYMENT,
      ...onlyWhen('server_source', 'pool'),
    }),
    parameter('server_select', 'Node', 'NODESELECTION', '', {
      ...REQUIRED_AT_DEPLOYMENT,
      ...onlyWhen('server_source', 'manual'),
    }),
  ]),
  resource('asm::esxiscsiconfig', 'Networking', [networkParameter(mint, networks)]),
];

export const gatewayResources = (networks: Row[]): Row[] => [
  resource('asm::scaleio', 'PowerFlex', [
    parameter('protection_domain_name', 'Protection domain', 'STRING', 'PD-1'),
    parameter(
      'virtual_network_interfaces',
      'Virtual addresses',
      'LIST',
      String(networks.at(-1)?.id ?? ''),
      {
        networkIpAddressList: addressList(networks.slice(-1)),
      },
    ),
  ]),
];
