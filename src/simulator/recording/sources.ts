// Which of the simulator's operations a replay may use. Placeholders are written `{}`.

/** Reads that only pick from the rows of their collection. Any other read would make data up. */
export const PICKS_ROWS = new RegExp(
  `^GET /(${[
    '\\w+(/count|/{})?',
    'Server/serviceTag/{}',
    'Chassis/iom/ip/{}',
    'ManagedDevice/puppet/{}',
    'Deployment/device/{}',
    'FirmwareRepository/softwarebundle/{}',
  ].join('|')})$`,
);

/** Lists that the appliance works out, and so are recorded apart, with the property that is the id. */
export const DERIVED_LISTS = new Map([
  ['/ManagedDevice/withcompliance', { name: 'ManagedDevice', idProperty: 'refId' }],
  ['/FirmwareRepository/softwarecomponent', { name: 'SoftwareComponent', idProperty: 'id' }],
]);

/** Calls whose outcome lies outside the estate, and what the simulator would have to make up. */
export const INVENTIONS: [signature: RegExp, what: string][] = [
  [/^POST \/DiscoveryRequest/, 'the devices that a discovery would find'],
  [/^POST \/FirmwareRepository$/, 'the contents of a new catalogue'],
  [/^POST \/FirmwareRepository\/compliance/, 'the outcome of a new compliance check'],
  [/^POST \/ServiceTemplate\/upload/, 'the contents of an uploaded template'],
  [/^POST \/AddOnModule/, 'the contents of a new module'],
  [/^POST \/\w+\/connection/, 'whether a path can be reached'],
];

/** What a write reads beyond its own collection. */
export const FURTHER_NEEDS: [signature: RegExp, paths: string[]][] = [
  [/^(POST|PUT) \/Deployment/, ['/ManagedDevice']],
  [/^(POST|PUT) \/DeviceGroup/, ['/ManagedDevice']],
  [/^DELETE \/(ManagedDevice|Network)\/{}$/, ['/Deployment']],
  [/^DELETE \/Credential/, ['/ManagedDevice']],
  [/^PUT \/ManagedDevice\/firmware/, ['/FirmwareRepository']],
  [/^PUT \/Timezone/, ['/Timezone/all']],
];
