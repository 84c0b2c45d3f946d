import { gatewayResources, nodeResources } from '../powerflex/components.js';
import { cycle, type Row } from '../rows.js';
import { secret, urlWithPassword } from '../secret.js';
import { OS_IMAGES } from './administration.js';
import type { Mint } from './mint.js';
import {
  choice,
  embeddedNetwork,
  networkParameter,
  onlyWhen,
  parameter,
  poolOptions,
  REQUIRED_AT_DEPLOYMENT,
  raidParameter,
  resource,
} from './parameters.js';

const SERVER_PARTS = ['esxi', 'linux', 'windows'] as const;

export type ServerPart = (typeof SERVER_PARTS)[number];
export type Part = ServerPart | 'node' | 'gateway' | 'volume' | 'cluster' | 'vm' | 'application';

export const isServerPart = (part: Part): boolean =>
  part === 'node' || SERVER_PARTS.some((known) => known === part);

function operatingSystem(part: ServerPart): Row {
  const { razorName, imageType } = cycle(OS_IMAGES, SERVER_PARTS.indexOf(part));
  const images = OS_IMAGES.map((image) => image.razorName);
  return resource('asm::server', 'Operating system', [
    parameter('os_host_name', 'Host name', 'STRING', '', {
      ...REQUIRED_AT_DEPLOYMENT,
      maxLength: 63,
    }),
    choice('razor_image', 'Image', images, { value: razorName, required: true }),
    parameter('os_image_type', 'Image type', 'STRING', imageType, { hideFromTemplate: true }),
    parameter('admin_password', 'Administrator password', 'PASSWORD', secret('os'), {
      required: true,
    }),
    parameter('ntp_server', 'NTP server', 'STRING', '192.0.2.123', { requiredAtDeployment: true }),
    ...(part === 'windows'
      ? [parameter('product_key', 'Product key', 'STRING', secret('key'))]
      : []),
  ]);
}

const serverResources = (mint: Mint, part: ServerPart, networks: Row[]): Row[] => [
  resource('asm::idrac', 'Hardware', [
    choice('target_boot_device', 'Boot device', ['HD', 'SD', 'NONE'], { required: true }),
    raidParameter(mint),
    choice('server_pool', 'Server pool', ['-1'], {
      ...REQUIRED_AT_DEPLOYMENT,
      options: poolOptions(),
    }),
    parameter('migrate_on_failure', 'Retry on another server', 'BOOLEAN', 'true'),
    parameter('boot_delay', 'Boot delay in seconds', 'INTEGER', '30', { min: 0, max: 600 }),
  ]),
  operatingSystem(part),
  resource('asm::esxiscsiconfig', 'Networking', [
    networkParameter(mint, networks),
    choice('ip_source', 'Address source', ['automatic', 'manual'], { requiredAtDeployment: true }),
    parameter('static_ip', 'Address', 'STRING', '', {
      ...REQUIRED_AT_DEPLOYMENT,
      ...onlyWhen('ip_source', 'manual'),
    }),
  ]),
];

const volumeResources = (): Row[] => [
  resource('asm::volume::equallogic', 'Volume', [
    parameter('title', 'Volume name', 'STRING', '', REQUIRED_AT_DEPLOYMENT),
    parameter('size', 'Size', 'STRING', '500GB', { required: true }),
    choice('auth_type', 'Authentication', ['iqnip', 'chap'], REQUIRED_AT_DEPLOYMENT),
    parameter('chap_user_name', 'CHAP user', 'STRING', '', {
      ...REQUIRED_AT_DEPLOYMENT,
      ...onlyWhen('auth_type', 'chap'),
    }),
    parameter('passwd', 'CHAP secret', 'PASSWORD', secret('chap'), {
      ...REQUIRED_AT_DEPLOYMENT,
      ...onlyWhen('auth_type', 'chap'),
    }),
  ]),
];

const clusterResources = (): Row[] => [
  resource('asm::cluster', 'Cluster', [
    parameter('datacenter', 'Data centre', 'STRING', '', REQUIRED_AT_DEPLOYMENT),
    parameter('cluster', 'Cluster name', 'STRING', '', REQUIRED_AT_DEPLOYMENT),
    parameter('ha_config', 'High availability', 'BOOLEAN', 'true'),
  ]),
];

const vmResources = (networks: Row[]): Row[] => [
  operatingSystem('linux'),
  resource('asm::vm::vcenter', 'Virtual machine', [
    parameter('cpu_count', 'Processors', 'INTEGER', '2', { required: true, min: 1, max: 32 }),
    parameter('memory_in_mb', 'Memory in MB', 'INTEGER', '4096', { min: 512, max: 262_144 }),
    parameter('network_interfaces', 'Networks', 'LIST', networks.map(({ id }) => id).join(), {
      networks: networks.map(embeddedNetwork),
    }),
  ]),
];

const applicationResources = (): Row[] => [
  resource('linux_postinstall', 'Application', [
    parameter('install_packages', 'Packages', 'STRING', 'httpd'),
    parameter(
      'repo_url',
      'Package repository',
      'STRING',
      urlWithPassword('https', 'packages.example.com/el7'),
    ),
    parameter('notes', 'Notes', 'TEXT', 'Open ports 80 & 443.\r\nKeep <staging> closed.'),
  ]),
];

function describe(mint: Mint, part: Part, networks: Row[]): [string, string, Row[]] {
  switch (part) {
    case 'node':
      return ['SERVER', 'Node', nodeResources(mint, networks)];
    case 'gateway':
      return ['SCALEIO', 'PowerFlex cluster', gatewayResources(networks)];
    case 'volume':
      return ['STORAGE', 'Volume', volumeResources()];
    case 'cluster':
      return ['CLUSTER', 'Cluster', clusterResources()];
    case 'vm':
      return ['VIRTUALMACHINE', 'Virtual machine', vmResources(networks)];
    case 'application':
      return ['SERVICE', 'Application', applicationResources()];
    default:
      return ['SERVER', 'Server', serverResources(mint, part, networks)];
  }
}

export function makeComponents(mint: Mint, parts: readonly Part[], networks: Row[]): Row[] {
  const components = parts.map((part, index) => {
    const [type, title, resources] = describe(mint, part, networks);
    const earlier = parts.slice(0, index).filter((other) => other === part).length;
    return {
      id: mint.uuid(),
      componentID: `component-${part}-1`,
      name: earlier === 0 ? title : `${title} ${earlier + 1}`,
      type,
      componentValid: { valid: true, messages: [] },
      asmGUID: null,
      refId: null,
      puppetCertName: null,
      ip: null,
      helpText: null,
      teardown: false,
      cloned: false,
      brownfield: false,
      manageFirmware: false,
      resources,
    };
  });
  // Each is tied to the first component of another type, both ways, in both recorded map spellings.
  const firstOther = (of: Row) => components.find(({ type }) => type !== of.type);
  return components.map((component) => {
    const related = components.filter(
      (other) => other === firstOther(component) || firstOther(other) === component,
    );
    const entry = related.map(({ id, name }) => ({
      key: id,
      value: { entry: [{ key: 'name', value: name }] },
    }));
    return {
      ...component,
      relatedComponents: Object.fromEntries(related.map(({ id, name }) => [id, name])),
      associatedComponents: { entry },
    };
  });
}
