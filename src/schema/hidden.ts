import { collectSubFields } from '@graphql-tools/utils';
import {
  type FieldNode,
  type GraphQLField,
  type GraphQLInputType,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
  getArgumentValues,
  getNamedType,
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isObjectType,
  isScalarType,
} from 'graphql';
import type { Shape } from '../asm/model/fields.js';
import type { Resource } from '../asm/model/resource.js';
import { sourcesOfField, sourcesOfShape } from '../asm/resources/copies.js';
import { isRow, type Row } from '../asm/wire/value.js';
import { GatewayError } from '../base/errors.js';
import { onceFor, remember } from '../base/remember.js';
import type { Context } from './context.js';
import type { Resolver } from './derive/answer-size.js';
import { linksOf } from './derive/link-registry.js';
import { oncePerField } from './derive/selection.js';

// Keeps a caller from the types that its roles hide. Whatever is derived from a shape (its type,
// connection, filter, orders and counts) names it in `extensions.shape`, and obeys the same rule.

type Hidden = ReadonlySet<Resource>;
type Field = GraphQLField<unknown, Context>;
type Derived = { extensions: Readonly<Record<string, unknown>> };

const shapeOf = ({ extensions }: Derived) => extensions.shape as Shape | undefined;

function sourcesOf(derived: Derived): readonly Resource[] {
  const shape = shapeOf(derived);
  return shape ? sourcesOfShape(shape) : [];
}

const knownSources = onceFor((_: Shape) => new Map<string, readonly Resource[]>());

/** The types that a field or a link tells of, whether it is read, filtered, ordered or grouped by. */
export const sourcesBehind = (shape: Shape, name: string) =>
  remember(knownSources(shape), name, () => {
    const link = linksOf(shape).get(name);
    return [...sourcesOfField(shape, name), ...(link ? sourcesOfShape(link.to) : [])];
  });

/** For a field of a shape that is not ASM's. */
export function declareSources(shape: Shape, name: string, sources: readonly Resource[]): void {
  knownSources(shape).set(name, sources);
}

function sourcesOfMember(type: GraphQLNamedType, name: string): readonly Resource[] {
  const shape = shapeOf(type);
  return shape ? sourcesBehind(shape, name) : [];
}

const sourcesOfAnswer = (type: GraphQLObjectType, field: Field) => [
  ...sourcesOf(getNamedType(field.type)),
  ...sourcesOfMember(type, field.name),
];

export function refuseHidden(sources: readonly Resource[], hidden: Hidden, what: string): void {
  const source = sources.find((each) => hidden.has(each));
  if (!source) return;
  throw new GatewayError('FORBIDDEN', `Your role hides ${source.name}, which ${what} could show.`);
}

/** A filter, an order or a grouping would tell of a hidden value by the rows that it gives. */
function checkInput(wrapped: GraphQLInputType, value: unknown, hidden: Hidden): void {
  const type = getNamedType(wrapped);
  if (isScalarType(type)) return;
  if (Array.isArray(value)) {
    for (const item of value) checkInput(type, item, hidden);
  } else if (isEnumType(type)) {
    const given = type.getValues().find((each) => each.value === value);
    if (!given) return;
    const sources = [...sourcesOf(given), ...sourcesOfMember(type, given.value)];
    refuseHidden(sources, hidden, `\`${type.name}.${given.name}\``);
  } else if (isInputObjectType(type) && isRow(value)) {
    for (const name in value) {
      const field = type.getFields()[name];
      if (!field) continue;
      refuseHidden(sourcesOfMember(type, name), hidden, `\`${type.name}.${name}\``);
      checkInput(field.type, value[name], hidden);
    }
  }
}

function checkField(type: GraphQLObjectType, field: Field, args: Row, hidden: Hidden): void {
  refuseHidden(sourcesOfAnswer(type, field), hidden, `\`${type.name}.${field.name}\``);
  for (const argument of field.args) checkInput(argument.type, args[argument.name], hidden);
}

function checkSelection(
  parent: Field,
  parentNodes: FieldNode[],
  info: GraphQLResolveInfo,
  hidden: Hidden,
): void {
  const { schema, fragments, variableValues } = info;
  const variables = { coerced: variableValues, sources: {} };
  const named = getNamedType(parent.type);
  for (const type of isAbstractType(named) ? schema.getPossibleTypes(named) : [named]) {
    // A fragment on a hidden type is harmless, since no row will have that type.
    if (!isObjectType(type) || sourcesOf(type).some((source) => hidden.has(source))) continue;
    const selected = collectSubFields(schema, fragments, variables, type, parentNodes);
    for (const nodes of [selected, ...selected.patches].flatMap(({ fields }) => [
      ...fields.values(),
    ])) {
      const [node] = nodes;
      const field = node && type.getFields()[node.name.value];
      if (!field) continue;
      checkField(type, field, getArgumentValues(field, node, variableValues), hidden);
      checkSelection(field, nodes, info, hidden);
    }
  }
}

/** Wraps a field's resolver, or its `subscribe`, unless no role could have a reason to refuse it. */
export function refusingHidden(type: GraphQLObjectType, field: Field, resolve: Resolver): Resolver {
  const sources = sourcesOfAnswer(type, field);
  const takesNames = field.args.some((argument) => !isScalarType(getNamedType(argument.type)));
  if (sources.length === 0 && !takesNames && !field.subscribe) return resolve;
  const check = oncePerField((info, args: Row, { rights: { hidden }, feed }: Context) => {
    checkField(type, field, args, hidden);
    // A stream that would meet a hidden field, perhaps after hours, is refused before it begins.
    const beginsStream = field.subscribe || (feed && !info.path.prev);
    if (beginsStream) checkSelection(field, [...info.fieldNodes], info, hidden);
    return true;
  });
  return (parent, args, context, info) => {
    const { hidden } = context.rights;
    const needsCheck =
      hidden.size > 0 &&
      (takesNames || !info.path.prev || sources.some((source) => hidden.has(source)));
    if (needsCheck) check(info, args, context);
    return resolve(parent, args, context, info);
  };
}
