import type { Choices } from '../../asm/model/choices.js';
import {
  type ChoiceField,
  type DateField,
  one,
  shape,
  texts,
  verbatim,
} from '../../asm/model/fields.js';
import { ENTITIES } from '../../asm/resources/index.js';
import { users } from '../../asm/resources/user.js';
import { applianceLink } from '../../loaders/joins/appliance.js';
import { linksOf } from '../derive/link-registry.js';
import { declareEnum } from '../derive/scalars.js';
import { declareSources } from '../hidden.js';
import { EntityType } from '../node.js';

// A change as a shape, from which its filter and its counts are derived like any entity's.

const closedSet = (name: string, description: string, values: Choices['values']): Choices => ({
  name,
  description,
  values,
  grouped: false,
  decode: (value) => value,
});

export const changeKinds = closedSet('ChangeKind', 'What happened to an entity.', {
  ADDED: 'It is new to its list.',
  CHANGED: 'Some of its fields differ.',
  REMOVED: 'Its list no longer has it.',
});

const entityTypes = closedSet(EntityType.name, '', {});
declareEnum(entityTypes, EntityType);

function oneOf(choices: Choices, name: string, description: string): ChoiceField {
  const raw = verbatim(name, description);
  return { ...raw, kind: 'choice', choices, raw };
}

const instant = (name: string, description: string): DateField => ({
  kind: 'date',
  description,
  properties: [name],
  read: (row) => Number(row[name]),
});

export const recordedWrite = shape('RecordedWrite', 'A write through the gateway.', {
  caller: verbatim('caller', 'Who sent it, as the audit log names them.'),
  operation: verbatim('operation', 'The name of the mutation.'),
  requestId: verbatim('requestId', 'The id of its request, as in the log.'),
});
// A caller may be an ASM user.
declareSources(recordedWrite, 'caller', [users]);

export const entityChange = shape('EntityChange', 'A difference between two readings of a list.', {
  type: oneOf(entityTypes, 'type', 'The type of the entity.'),
  kind: oneOf(changeKinds, 'kind', 'What happened.'),
  refId: verbatim('refId', 'Its `refId`.'),
  name: verbatim('name', 'What the entity was then called, if it had a name.'),
  seenAt: instant('seenAt', 'When the gateway saw it. It happened no later.'),
  notBefore: instant('notBefore', 'When the reading before that began. It happened no earlier.'),
  fields: texts('fields', 'The names of the fields that differ. Empty unless it was CHANGED.'),
  write: one(
    recordedWrite,
    'write',
    'A write to this entity through the gateway, between those two times. It need not be the cause. Null if history has none.',
  ),
});
linksOf(entityChange).set('appliance', applianceLink);

const byName = new Map(ENTITIES.map((resource) => [resource.name, resource]));

export function resourceOf({ type }: { type: string }) {
  const resource = byName.get(type);
  if (!resource) throw new TypeError('The log was not narrowed to entities.');
  return resource;
}
