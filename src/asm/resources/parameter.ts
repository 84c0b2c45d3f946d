import { choices } from '../model/choices.js';
import {
  at,
  choiceWithRaw,
  flag,
  float,
  int,
  keyedBy,
  many,
  one,
  shape,
  text,
  texts,
  verbatim,
} from '../model/fields.js';
import { isSecretParameter, redactEmbeddedJson } from '../secrets.js';
import { asList, asRows, type Row, unwrapScalar } from '../wire/value.js';
import { networkAssignment } from './network.js';
import { networkConfiguration } from './network-configuration.js';

const PARAMETER_TYPE = choices('ParameterType', "What a parameter's text stands for.", {
  STRING: 'A line of text.',
  TEXT: 'Several lines of text.',
  PASSWORD: 'A secret.',
  BOOLEAN: '`true` or `false`.',
  INTEGER: 'A whole number.',
  ENUMERATED: 'One of its options.',
  RADIO: 'One of its options.',
  LIST: 'Several values, separated by commas.',
  NETWORKCONFIGURATION: 'A network configuration in JSON.',
  RAIDCONFIGURATION: 'A RAID configuration in JSON.',
  BIOSCONFIGURATION: 'A BIOS configuration.',
  SOFTWARENETWORKCONFIGURATION: "A software-only node's network configuration in JSON.",
  PROTECTIONDOMAINSETTINGS: 'The protection domains of a cluster in JSON.',
  STORAGEPOOLDISKSCONFIGURATION: "A node's disks by storage pool in JSON.",
  NODESELECTION: 'A node of your choice.',
  CREDENTIAL: 'The `refId` of a credential.',
  OSCREDENTIAL: "The `refId` of an operating system's credential.",
  SCALEIOCREDENTIAL: "The `refId` of a PowerFlex gateway's credential.",
  LICENSEFILE: 'A licence file, which is withheld.',
  STATICTEXT: 'Text that a form only shows.',
});

export const dependency = keyedBy(
  ['parameterId'],
  shape('Dependency', 'A condition on another parameter of the same component.', {
    parameterId: verbatim('dependencyTarget', 'The parameter that it depends on.'),
    values: texts(
      (row) => String(unwrapScalar(row.dependencyValue) ?? '').split(','),
      'It holds when that parameter has one of these. ASM: `dependencyValue`.',
    ),
  }),
);

const dependencies = many(
  dependency,
  (row) =>
    [row, ...asRows(row.dependencies)].filter((entry) => unwrapScalar(entry.dependencyTarget)),
  'It applies only while all of these hold.',
);

export const option = keyedBy(
  ['value'],
  shape('ParameterOption', 'A value that a parameter offers.', {
    name: text('name', 'What to show for it.'),
    value: text('value', 'What to send for it.'),
    dependencies,
  }),
);

function optionsOf(parameter: Row): unknown[] {
  if (isSecretParameter(parameter)) return [];
  const options = asList(parameter.options);
  if (options.length > 0) return options;
  const names = asList(parameter.possibleValuesDisplayName);
  return asList(parameter.possibleValues).map((value, index) => ({
    value,
    name: names[index] ?? value,
  }));
}

function publicValue(parameter: Row): unknown {
  if (isSecretParameter(parameter)) return null;
  const value = unwrapScalar(parameter.value);
  return typeof value === 'string' ? redactEmbeddedJson(value) : value;
}

const wanted = (name: string) => (row: Row) => at(row, 'configuration', name);

const raidVolume = shape('RaidVolume', 'A RAID volume that a server is to have.', {
  raidLevel: text('raidLevel', 'Such as `raid1`.'),
  mediaType: text('mediaType', 'Such as `HDD` or `ANY`.'),
  controller: text('controller', 'The controller that it was given.'),
  disks: texts('physicalDisks', 'The disks that it was given.'),
  diskCount: int(wanted('numberofdisks'), 'How many disks it asks for.'),
  diskCountComparator: text(wanted('comparator'), 'How to read that count, such as `minimum`.'),
  diskType: text(wanted('disktype'), 'The kind of disk that it asks for.'),
});

const raidConfiguration = shape('RaidConfiguration', 'The RAID layout that a server is to have.', {
  volumes: many(raidVolume, 'virtualDisks', 'Volumes on its own disks.'),
  externalVolumes: many(raidVolume, 'externalVirtualDisks', 'Volumes on external disks.'),
  hddHotSpares: texts('hddHotSpares', 'Spare hard disks.'),
  ssdHotSpares: texts('ssdHotSpares', 'Spare solid-state disks.'),
  externalHddHotSpares: texts('externalHddHotSpares', 'Spare external hard disks.'),
  externalSsdHotSpares: texts('externalSsdHotSpares', 'Spare external solid-state disks.'),
});

export const parameter = keyedBy(
  ['parameterId'],
  shape('Parameter', 'A setting of a resource.', {
    parameterId: verbatim('id', 'Its id, unique within its resource.'),
    name: text('displayName', 'What to show for it.'),
    help: text('toolTip', 'What it means.'),
    group: text('group', 'The group in which ASM shows it.'),
    ...choiceWithRaw('type', PARAMETER_TYPE, 'type', 'What its text stands for.'),
    value: text(publicValue, 'Its value, which is text whatever the type. Null when it is secret.'),
    hasValue: flag(
      (row) => (unwrapScalar(row.value) ?? '') !== '',
      'Whether it has a value, secret or not.',
    ),
    required: flag('required', 'Whether it needs a value.'),
    requiredAtDeployment: flag('requiredAtDeployment', 'Whether ASM asks for it at deployment.'),
    hidden: flag('hideFromTemplate', "Whether ASM's template editor hides it."),
    readOnly: flag('readOnly', "Whether ASM's forms lock it."),
    generated: flag('generated', 'Whether ASM makes up its value.'),
    min: float('min', 'The least value of an integer. With `max` also 0, there is no range.'),
    max: float('max', 'The greatest value of an integer.'),
    step: float('step', 'The step that a form should offer for an integer.'),
    maxLength: int('maxLength', 'The most characters in a line of text.'),
    options: many(option, optionsOf, 'The values on offer.'),
    dependencies,
    networkAssignments: many(networkAssignment, 'networks', 'The networks that its value names.'),
    networkConfiguration: one(
      networkConfiguration,
      'networkConfiguration',
      'Its value, with networks resolved.',
    ),
    raidConfiguration: one(
      raidConfiguration,
      'raidConfiguration',
      'Its value, with disks resolved.',
    ),
  }),
);
