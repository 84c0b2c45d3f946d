import type { Choices } from '../../asm/model/choices.js';
import type { Field, Shape } from '../../asm/model/fields.js';
import { chassis, sensorLogEntry } from '../../asm/resources/chassis.js';
import { complianceReports } from '../../asm/resources/compliance.js';
import { component, componentResource } from '../../asm/resources/component.js';
import { CREDENTIAL_ELEMENTS, credentials } from '../../asm/resources/credential.js';
import { deployments, member } from '../../asm/resources/deployment.js';
import { deviceFirmware, devices } from '../../asm/resources/device.js';
import { deviceGroups } from '../../asm/resources/device-group.js';
import { discoveryResult } from '../../asm/resources/discovery.js';
import {
  firmwareBundles,
  firmwareComponents,
  firmwareRepositories,
} from '../../asm/resources/firmware.js';
import { ENTITIES } from '../../asm/resources/index.js';
import { job } from '../../asm/resources/job.js';
import { ipRange, networkAssignment } from '../../asm/resources/network.js';
import { serverWiring } from '../../asm/resources/network-configuration.js';
import { dependency, option, parameter } from '../../asm/resources/parameter.js';
import { serverMatch } from '../../asm/resources/server-match.js';
import { dhcp, ntp, proxy, timeZone, wizardStatus } from '../../asm/resources/settings.js';
import { templates } from '../../asm/resources/template.js';
import { users } from '../../asm/resources/user.js';

/** What text is taken to be, from what loses least to what loses most. */
const KINDS = [
  'version',
  'kept',
  'choice',
  'typed',
  'id',
  'name',
  'identifier',
  'location',
  'map',
  'free',
  'unknown',
] as const;
export type Kind = (typeof KINDS)[number];

/** What a property holds: text of a kind, or objects of a shape. */
export interface Rule {
  kind: Kind;
  shape?: Shape;
}

export const UNKNOWN: Rule = { kind: 'unknown' };

/** For objects that we know, but that have no shape of their own. */
const PLAIN: Shape = { name: 'Plain', description: '', fields: {} };
export const KNOWN: Rule = { kind: 'unknown', shape: PLAIN };

// By our names for fields. Text that none of these names is replaced as a name.
const KEPT =
  /(?:^t|T)ype$|(?:^m|M)odel$|(?:^s|S)tat(?:e|us)$|^pci|^raw|^(?:manufacturer|vendor(?:Name|Id)?|product(?:Name|Id)|partNumber|fqdd|portId|instanceId|systemIds?|packageId|definitionId|operatingSystem|bank|rank|networkMode|raidLevel|controller|disks|\w+HotSpares|\w+Ports|diskCountComparator|severity|level|criticality|role|protocol|signature|md5|zoneId|reason|location)$/;
const FREE = /(?:^m|M)essages?$|^(?:description|help|lifecycleModeReasons|phoneNumber)$/;
const IDENTIFIER = /^(?:serviceTag|assetTag|serialNumber|email)$/;
/** Their names are the maker's. */
const NAMED_BY_MAKER = [
  'DeviceFirmware',
  'ServerFirmware',
  'FirmwareComponent',
  'Resource',
  'TimeZone',
  'ChassisController',
  'Fabric',
  'FabricPort',
];

function kindOf(owner: Shape, name: string, field: Field): Kind {
  if (field.kind === 'choice') return 'kept';
  if (field.kind !== 'text' && field.kind !== 'texts') return 'typed';
  if ('notation' in field && field.notation) return field.notation === 'version' ? 'version' : 'id';
  if (KEPT.test(name)) return 'kept';
  if (name === 'name' && NAMED_BY_MAKER.includes(owner.name)) return 'kept';
  if (name === 'category' && owner === firmwareComponents) return 'kept';
  if (FREE.test(name)) return 'free';
  if (IDENTIFIER.test(name)) return 'identifier';
  if (field.redact === firmwareRepositories.fields.sourceLocation.redact) return 'location';
  return /Ids?$/.test(name) ? 'id' : 'name';
}

const each = (rule: Rule, names: string) =>
  names.split(/\s+/).map((name): [string, Rule] => [name, rule]);
const parts = (shape: Shape, names: string) => each({ kind: 'unknown', shape }, names);
const texts = (kind: Kind, names: string) => each({ kind }, names);
const credentialKeys = Object.values(CREDENTIAL_ELEMENTS).flatMap(Object.values).join(' ');

/** The properties that only links, derived fields and errors read, which no field declares. */
const UNDECLARED = new Map<string, Rule>([
  ...parts(templates, 'serviceTemplate'),
  ...parts(component, 'components'),
  ...parts(componentResource, 'resources'),
  ...parts(member, 'deploymentDevice'),
  ...parts(deployments, 'deployments'),
  ...parts(users, 'assignedUsers groupUsers'),
  ...parts(option, 'options'),
  ...parts(dependency, 'dependencies'),
  ...parts(ipRange, 'ipRange'),
  ...parts(devices, 'managedDevices'),
  ...parts(deviceGroups, 'deviceGroup'),
  ...parts(firmwareRepositories, 'firmwareRepository'),
  ...parts(firmwareBundles, 'softwareBundles'),
  ...parts(firmwareComponents, 'softwareComponents defaultRepoComponents embeddedRepoComponents'),
  ...parts(deviceFirmware, 'firmwareComplianceReportComponents'),
  ...parts(credentials, `credential credentialList PSCredential ${credentialKeys}`),
  ...parts(
    PLAIN,
    `templateValid componentValid messages staticNetworkConfiguration networkIpAddressList
    deviceGroupList managedDeviceList groupUserList firmwareComplianceComponents currentVersion references reference
    configuration link detailLink paging serviceReferences`,
  ),
  ...each({ kind: 'version', shape: PLAIN }, 'targetVersion'),
  ...each({ kind: 'id', shape: networkAssignment }, 'networks'),
  ...each({ kind: 'location', shape: PLAIN }, 'uploadUrl'),
  ...texts('map', 'relatedComponents associatedComponents'),
  ...texts('version', 'firmwareVersion clusterVersion'),
  ...texts(
    'kept',
    'protocol rel firmwareType messageCode messageBundle comparator disktype raidtype basicraidlevel raidlevel',
  ),
  ...texts(
    'typed',
    'totalCount totalRecords totalReferences policies numberofdisks firmwareLastUpdate firmwareLastUpdateTime',
  ),
  ...texts('id', 'firmwareRepositoryId osAdminCredential svmAdminCredential'),
  ...texts('name', 'label primaryDns secondaryDns dnsSuffix authority host title'),
  ...texts('location', 'href url'),
  ...texts('free', 'displayMessage detailedMessage'),
]);

const SETTINGS = [timeZone, ntp, proxy, dhcp, wizardStatus];
const logEntry = deployments.fields.log.shape;

/** What a path answers with, by a part of that path. The last that fits counts. */
const SHAPES_BY_PATH: (readonly [string, Shape])[] = [
  ...[...ENTITIES]
    .sort((a, b) => a.path.length - b.path.length)
    .map((entity) => [entity.path, entity] as const),
  ...SETTINGS.map(({ path, shape }) => [path, shape] as const),
  [complianceReports.path, devices],
  ['/compliancereport', complianceReports],
  ['/chassislist', chassis],
  ['/sensorlog', sensorLogEntry],
  ['/asmdeployerogs', logEntry],
  ['/serverNetworking', serverWiring],
  ['/discoveryresult', discoveryResult],
  ['/JobHistory', job],
];

export function ruleAt(path: string): Rule {
  const steps = `${path.replace(/\?.*/s, '')}/`.toLowerCase();
  const shape = SHAPES_BY_PATH.findLast(([part]) => steps.includes(`${part.toLowerCase()}/`))?.[1];
  return { kind: shape === timeZone.shape ? 'kept' : 'unknown', shape: shape ?? PLAIN };
}

const byShape = new Map<Shape, Map<string, Rule>>();
/** For a property that is declared, but on another shape: the most careful of its rules. */
const byName = new Map<string, Rule>();
export const CHOICES = new Set<Choices>();

function learn(shape: Shape): void {
  if (byShape.has(shape)) return;
  const rules = new Map<string, Rule>();
  byShape.set(shape, rules);
  for (const [name, field] of Object.entries(shape.fields)) {
    if ('shape' in field) learn(field.shape);
    if ('choices' in field) CHOICES.add(field.choices);
    const rule: Rule =
      'shape' in field ? { ...UNKNOWN, shape: field.shape } : { kind: kindOf(shape, name, field) };
    for (const property of field.properties) {
      // A count may name the parts that it counts.
      if (rules.has(property) || (rule.kind === 'typed' && UNDECLARED.get(property)?.shape))
        continue;
      rules.set(property, rule);
      const other = byName.get(property);
      if (!other || KINDS.indexOf(rule.kind) > KINDS.indexOf(other.kind))
        byName.set(property, rule);
    }
  }
}

for (const [, shape] of SHAPES_BY_PATH) learn(shape);
for (const { shape } of UNDECLARED.values()) if (shape) learn(shape);
learn(serverMatch);
byShape.get(parameter)?.set('networks', { kind: 'id', shape: networkAssignment });

export const ruleOf = (shape: Shape, property: string): Rule | undefined =>
  byShape.get(shape)?.get(property) ?? UNDECLARED.get(property) ?? byName.get(property);

export const DECLARED_NAMES: ReadonlySet<string> = new Set([
  ...byName.keys(),
  ...UNDECLARED.keys(),
  ...SHAPES_BY_PATH.map(([path]) => path),
  ...ENTITIES.flatMap(({ otherProperties, filterColumns, on }) => [
    ...otherProperties,
    ...Object.values({ ...filterColumns, ...on?.powerflex?.filterColumns }),
    ...(on?.powerflex?.optionalParts ?? []).map((part) => part.parameter),
  ]),
]);

/** Parameters that choose among the product's own values. BIOS attributes begin with a capital. */
const PRODUCT_CHOICE =
  /(?:type|source|role|mode|time_?zone|language|locale|keyboard|granularity|provision|level|boot_device|bios_configuration)(?:-\d+)?$|^(?:[A-Z][a-z]+){2,}\d*$/;

/** By the id alone, so that a value, its options and the conditions on it agree. */
export function kindOfParameter(id: string): Kind {
  const [name = ''] = id.split(/(?<!:):(?!:)/);
  if (/notes?$|description|comment|command|script/i.test(name)) return 'free';
  if (/host|user|domain|name/i.test(name) && !/(?:type|source)$/.test(name)) return 'name';
  if (/serial|service_?tag/i.test(name)) return 'identifier';
  if (/version$|^operatingsystem$/.test(name)) return 'kept';
  return PRODUCT_CHOICE.test(name) ? 'choice' : 'name';
}
