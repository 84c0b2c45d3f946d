import { choices } from '../model/choices.js';
import {
  at,
  choiceWithRaw,
  flag,
  int,
  ipText,
  keyedBy,
  location,
  many,
  readOrNull,
  shape,
  text,
  texts,
  verbatim,
} from '../model/fields.js';
import { isSecret, redactEmbeddedJson } from '../secrets.js';
import {
  asEntries,
  asList,
  asRows,
  forEachRow,
  isRow,
  type Row,
  unwrapScalar,
} from '../wire/value.js';
import { allSuccessor, successor } from './common.js';
import { parameter } from './parameter.js';

export const COMPONENT_TYPE = choices('ComponentType', 'What a component stands for.', {
  SERVER: 'A physical server.',
  STORAGE: 'A storage volume.',
  CLUSTER: 'A hypervisor cluster.',
  VIRTUALMACHINE: 'A virtual machine.',
  SERVICE: 'An application on a server or virtual machine.',
  CONFIGURATION: 'A configuration of hardware.',
  SCALEIO: 'A PowerFlex cluster.',
  CLOUDLINK: 'A CloudLink Center, which manages encryption.',
  SDNAS: 'A file service.',
  TOR: 'A top-of-rack switch.',
});

/** Whether ASM finds something valid, from an object of the form `{valid, messages}`. */
export const validity = (property: string) => ({
  valid: flag(
    (row) => (isRow(unwrapScalar(row[property])) ? at(row, property, 'valid') : row[property]),
    `Whether ASM finds it valid. ASM: \`${property}\`.`,
  ),
  validationMessages: texts(
    (row) =>
      asRows(at(row, property, 'messages')).map((m) => m.displayMessage ?? m.detailedMessage),
    'What ASM finds wrong with it.',
  ),
});

export const componentResource = keyedBy(
  ['resourceId'],
  shape('Resource', "A group of a component's parameters.", {
    resourceId: verbatim('id', 'Its id, such as `asm::server`, unique within its component.'),
    name: text('displayName', 'What to show for it.'),
    parameters: many(parameter, 'parameters', 'Its parameters.'),
  }),
);

const property = keyedBy(
  ['name'],
  shape('Property', 'A named value.', {
    name: text('name', 'Its name.'),
    value: text('value', 'Its value.'),
  }),
);

const relation = keyedBy(
  ['componentId'],
  shape('RelatedComponent', 'Another component that this one is joined to.', {
    componentId: verbatim('id', 'The `componentId` of the other.'),
    name: text('name', 'The name of the other.'),
  }),
);

function publicTerm(wire: unknown): unknown {
  const value = unwrapScalar(wire);
  return typeof value === 'string' ? redactEmbeddedJson(value) : value;
}

const association = keyedBy(
  ['componentId'],
  shape('AssociatedComponent', 'Another component, with the terms of the join.', {
    componentId: verbatim('id', 'The `componentId` of the other.'),
    properties: many(
      property,
      (row) =>
        asEntries(row.terms).flatMap(([name, value]) =>
          isSecret(name, value) ? [] : { name, value: publicTerm(value) },
        ),
      'The terms, such as `install_order`.',
    ),
  }),
);

export const component = keyedBy(
  ['componentId'],
  shape('Component', 'A part of a template or deployment.', {
    componentId: verbatim('id', 'Its id, unique within its template or deployment.'),
    name: text('name', 'Its name.'),
    ...choiceWithRaw('type', COMPONENT_TYPE, 'type', 'What it stands for.'),
    subType: successor(text('subType', 'A finer type.')),
    definitionId: text('componentID', "Which of ASM's component definitions it follows."),
    help: text('helpText', 'What it is for.'),
    deviceRefId: verbatim('asmGUID', 'The `refId` of the device that it was given.'),
    ipAddress: ipText('ip', 'Its address.'),
    serialNumber: text('serialNumber', 'Its serial number.'),
    puppetCertName: text('puppetCertName', 'Its Puppet certificate name.'),
    configFile: location('configFile', 'The configuration file that it was imported from.'),
    instances: successor(int('instances', 'How many of it there are.')),
    cloned: flag('cloned', 'Whether it was copied from another component.'),
    clonedFromComponentId: verbatim('clonedFromId', 'The component that it was copied from.'),
    teardown: flag('teardown', 'Whether it is marked for removal.'),
    brownfield: flag('brownfield', 'Whether it existed before ASM took it over.'),
    manageFirmware: flag('manageFirmware', 'Whether ASM updates its firmware.'),
    ...validity('componentValid'),
    ...allSuccessor({
      identifier: text('identifier', 'Its id in the cluster.'),
      managementIpAddress: ipText('managementIpAddress', 'Its management address.'),
      osPuppetCertName: text(
        'osPuppetCertName',
        'The Puppet certificate name of its operating system.',
      ),
    }),
    relatedComponents: many(
      relation,
      (row) => asEntries(row.relatedComponents).map(([id, name]) => ({ id, name })),
      'The components that it is joined to.',
    ),
    associatedComponents: many(
      association,
      (row) => asEntries(row.associatedComponents).map(([id, terms]) => ({ id, terms })),
      'The components that it is joined to, with the terms of each join.',
    ),
  }),
);

export const componentIdOf = (part: Row) => readOrNull(component.fields.componentId, part);

export const componentList = many(component, 'components', 'Its components.');
export const resourceList = many(componentResource, 'resources', 'Its parameters, in groups.');

export function dropParameters(template: unknown): void {
  for (const part of asRows(at(template, 'components'))) part.resources = undefined;
}

export const hasParameters = (template: unknown) =>
  asRows(at(template, 'components')).some((row) =>
    asRows(row.resources).some((resource) => asList(resource.parameters).length > 0),
  );

export function embeddedJson(value: unknown): unknown {
  try {
    return typeof value === 'string' && /^\s*[[{]/.test(value) ? JSON.parse(value) : undefined;
  } catch {
    return undefined;
  }
}

/** What may be network ids in a whole template. Early templates name networks by plain parameters. */
export function networkIdsIn(template: unknown): string[] {
  const found: unknown[] = [];
  const collect = (row: Row) => {
    for (const entry of [row.networks, row.networkObjects, row.networkIpAddressList].flatMap(
      asList,
    )) {
      found.push(at(entry, 'id') ?? entry);
    }
    const value = unwrapScalar(row.value);
    if (typeof value !== 'string' || !/network/i.test(String(unwrapScalar(row.id)))) return;
    const document = embeddedJson(value);
    if (document) forEachRow(document, collect);
    else found.push(...value.split(','));
  };
  forEachRow(template, collect);
  const ids = found.map(unwrapScalar).filter((id) => typeof id === 'string');
  return [...new Set(ids)].filter((id) => id !== '');
}

/** The copies of networks in a template, each once. Those in its own list come before its parameters'. */
export function embeddedNetworks(template: unknown): Row[] {
  const copies = new Map<unknown, Row>();
  forEachRow(template, (row) => {
    for (const copy of [row.networks, row.networkObjects].flatMap(asRows)) {
      const id = unwrapScalar(copy.id);
      if (id && typeof id === 'string' && !copies.has(id)) copies.set(id, copy);
    }
  });
  return [...copies.values()];
}
