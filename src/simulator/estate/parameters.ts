import { pick, type Row, times } from '../rows.js';
import type { Mint } from './mint.js';

export const REQUIRED_AT_DEPLOYMENT = { required: true, requiredAtDeployment: true };

export const onlyWhen = (dependencyTarget: string, dependencyValue: string): Row => ({
  dependencyTarget,
  dependencyValue,
});

/** A setting of a template. As in recordings, what is unset is null rather than left out. */
export const parameter = (
  id: string,
  displayName: string,
  type: string,
  value: string,
  extra?: Row,
): Row => ({
  id,
  displayName,
  type,
  value,
  required: false,
  requiredAtDeployment: false,
  hideFromTemplate: false,
  readOnly: false,
  generated: false,
  min: 0,
  max: 0,
  step: 1,
  maxLength: 256,
  options: [],
  possibleValues: [],
  dependencyTarget: null,
  dependencyValue: null,
  networks: null,
  networkConfiguration: null,
  raidConfiguration: null,
  toolTip: null,
  group: null,
  ...extra,
});

/** An enumerated setting, set to the first of its values. */
export const choice = (id: string, displayName: string, values: string[], extra?: Row): Row =>
  parameter(id, displayName, 'ENUMERATED', values[0] ?? '', {
    options: values.map((value) => ({
      name: value,
      value,
      dependencyTarget: null,
      dependencyValue: null,
    })),
    ...extra,
  });

/** A pool is a device group, shown by its name and sent by its id. */
export const poolOptions = (): Row[] => [
  { name: 'Global', value: '-1' },
  { name: 'Production', value: '1' },
  { name: 'Staging', value: '2' },
];

export const resource = (id: string, displayName: string, parameters: Row[]): Row => ({
  id,
  displayName,
  parameters: [
    ...parameters,
    parameter('ensure', 'Ensure', 'STRING', 'present', { hideFromTemplate: true }),
  ],
});

export const embeddedNetwork = (network: Row): Row =>
  pick(network, 'id', 'name', 'description', 'type', 'vlanId', 'static');

export function networkParameter(mint: Mint, networks: Row[]): Row {
  const [id, fabricId, portId, partitionId] = times(4, () => mint.uuid());
  const layout = (resolved: Row): Row => {
    const partition = {
      id: partitionId,
      name: '1',
      minimum: 0,
      maximum: 100,
      networks: networks.map((network) => network.id),
      ...resolved,
    };
    const port = { id: portId, name: 'Port 1', partitioned: false, partitions: [partition] };
    const fabric = {
      id: fabricId,
      name: 'Fabric A',
      enabled: true,
      redundancy: false,
      fabrictype: 'ethernet',
      nictype: '2x10Gb',
      interfaces: [port],
    };
    return { id, servertype: 'blade', interfaces: [fabric] };
  };
  // The value names networks by id; only its sibling holds them resolved.
  const value = JSON.stringify(layout({}));
  return parameter('network_configuration', 'Networks', 'NETWORKCONFIGURATION', value, {
    networkConfiguration: layout({ networkObjects: networks.map(embeddedNetwork) }),
  });
}

export function raidParameter(mint: Mint): Row {
  const value = JSON.stringify({ raidtype: 'basic', basicraidlevel: 'raid1' });
  const mirror = {
    raidLevel: 'raid1',
    mediaType: 'ANY',
    controller: 'RAID.Integrated.1-1',
    physicalDisks: times(2, (bay) => `Disk.Bay.${bay}:RAID.Integrated.1-1`),
    configuration: {
      id: mint.uuid().toLowerCase(),
      raidlevel: 'raid1',
      comparator: 'minimum',
      numberofdisks: 2,
      disktype: 'any',
    },
  };
  return parameter('raid_configuration', 'RAID', 'RAIDCONFIGURATION', value, {
    required: true,
    ...onlyWhen('target_boot_device', 'HD'),
    raidConfiguration: { virtualDisks: [mirror], hddHotSpares: [], ssdHotSpares: [] },
  });
}

const ADVANCED_TIP = 'Leave this as it is unless the workload is known to need otherwise. '.repeat(
  4,
);

/** Settings of about a kilobyte each, which bring a template to its real size. */
export const advancedSettings = (count: number): Row =>
  resource(
    'asm::advanced',
    'Advanced settings',
    times(count, (index) =>
      choice(`option_${index}`, `Option ${index}`, ['Default', 'Enabled', 'Disabled', 'Auto'], {
        toolTip: ADVANCED_TIP,
      }),
    ),
  );
