import type { Resource } from '../asm/model/resource.js';
import { ENTITIES } from '../asm/resources/index.js';
import type { Row } from '../asm/wire/value.js';
import { GatewayError, hasCode, toError } from '../base/errors.js';
import type { Loaders } from '../loaders/loaders.js';
import { MAX_PAGE_SIZE } from '../query/page.js';
import { across } from './appliances/across.js';
import { SPANS_APPLIANCES } from './appliances/choosing.js';
import { findOne } from './appliances/look-up.js';
import { fromAppliance } from './appliances/origin.js';
import { builder } from './builder.js';
import type { Context } from './context.js';
import { constantCase } from './derive/order.js';
import { refuseHidden } from './hidden.js';
import { checkIdCount, parseGlobalId } from './ids.js';

const typeNames = new WeakMap<Row, string>();

export const Node = builder.interfaceRef<Row>('Node').implement({
  description: 'An entity that can be fetched by its id.',
  resolveType: (row) => typeNames.get(row),
  fields: (t) => ({
    id: t.id({ nullable: false, description: 'An id that is unique among all types.' }),
    refId: t.string({ nullable: false, description: "ASM's own id." }),
  }),
});

export const EntityType = builder.enumType('EntityType', {
  description: 'A type of entity.',
  values: Object.fromEntries(
    ENTITIES.map((shape) => [
      constantCase(shape.name).slice(1),
      { value: shape.name, description: `\`${shape.name}\`.`, extensions: { shape } },
    ]),
  ),
});

/** The resources that values of `EntityType` stand for, each once. */
export const entitiesNamed = (names: readonly string[]) =>
  ENTITIES.filter(({ name }) => names.includes(name));

/** Marks a row for a field of the type `Node`. */
export function asNode(resource: Resource, row: Row): Row {
  typeNames.set(row, resource.name);
  return row;
}

async function findAs(resource: Resource, refId: string, loaders: Loaders): Promise<Row | null> {
  const row = await loaders.find(resource, refId);
  return row && asNode(resource, row);
}

async function lookUp(id: string, context: Context): Promise<Row | null> {
  const { hidden } = context.rights;
  const parsed = parseGlobalId(id);
  if (parsed) {
    const { appliance, resource, refId } = parsed;
    refuseHidden([resource], hidden, 'this id');
    const asking = across([context.on(appliance)], ({ loaders }) =>
      loaders.confirming([resource], (from) => findAs(resource, refId, from)),
    );
    context.leeway?.waitFor(appliance, asking);
    const [part] = await asking;
    return fromAppliance(appliance, part?.value ?? null);
  }
  const visible = ENTITIES.filter((resource) => !hidden.has(resource));
  const row = await findOne(context, visible, 'this `refId`', (from) =>
    findAmong(visible, id, from),
  );
  if (row || hidden.size === 0) return row;
  // Null would say that there is none, and to look would tell whether a hidden one exists.
  throw new GatewayError(
    'FORBIDDEN',
    'No type that your role may see has this `refId`. The hidden types were not looked at.',
  );
}

async function findAmong(
  resources: readonly Resource[],
  id: string,
  loaders: Loaders,
): Promise<Row | null> {
  let failure: Error | undefined;
  for (const resource of resources) {
    try {
      const row = await findAs(resource, id, loaders);
      if (row) return row;
    } catch (error) {
      // Some collections take only numeric ids, or are closed to this user; another may have it.
      if (!hasCode(error, 'ASM_UNSUPPORTED')) failure ??= toError(error);
    }
  }
  if (failure) throw failure;
  return null;
}

const ID_HELP =
  'A `refId` is looked for type by type, devices first, which takes more calls than a global id.';

builder.queryFields((t) => ({
  node: t.field({
    type: Node,
    description: 'Any entity, or null if there is none with this id.',
    args: { id: t.arg.id({ required: true, description: ID_HELP }) },
    resolve: (_, { id }, context) => lookUp(id, context),
  }),
  nodes: t.field({
    type: [Node],
    nullable: { list: false, items: true },
    extensions: SPANS_APPLIANCES,
    description: 'Entities in the order of their ids. One that fails or does not exist is null.',
    args: {
      ids: t.arg.idList({ required: true, description: `At most ${MAX_PAGE_SIZE}. ${ID_HELP}` }),
    },
    resolve: (_, { ids }, context) => {
      checkIdCount(ids);
      // `charging` calls each in its slice. Pothos has no type for such items.
      return ids.map((id) => () => lookUp(id, context)) as unknown as Row[];
    },
  }),
}));
