import { firmwareBundles, firmwareComponents } from '../asm/resources/firmware.js';
import { ENTITIES } from '../asm/resources/index.js';
import { badInput } from '../base/errors.js';
import { ROWS_AT_ONCE } from '../base/pace.js';
import { byRank, type Hit, type Search, search } from '../loaders/search.js';
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from '../query/page.js';
import { needleOf } from '../query/search.js';
import { across } from './appliances/across.js';
import { fromAppliance } from './appliances/origin.js';
import { builder } from './builder.js';
import type { Context } from './context.js';
import { asNode, EntityType, entitiesNamed, Node } from './node.js';

/** Firmware bundles and components are large, so they are searched only on request. */
const ESTATE = ENTITIES.filter(
  (resource) => resource !== firmwareBundles && resource !== firmwareComponents,
);

const SearchHit = builder.objectRef<Hit>('SearchHit').implement({
  description: 'An entity that was found, with its best match.',
  fields: (t) => ({
    node: t.field({
      type: Node,
      nullable: false,
      description: 'The entity.',
      resolve: ({ resource, row }) => asNode(resource, row),
    }),
    path: t.exposeString('path', {
      nullable: false,
      description: 'The fields that lead from it to the match, such as `nics.identities.current`.',
    }),
    value: t.exposeString('value', { nullable: false, description: 'The whole value there.' }),
  }),
});

/** Ties stay in the order of the types, and then of the appliances. */
async function searchAll(asked: Search, context: Context): Promise<Hit[]> {
  if (!context.isSpanning) return search(asked, context.loaders);
  const parts = await across(context.appliances, ({ loaders }) => search(asked, loaders));
  const hits = parts.flatMap(({ context: { appliance }, value }) =>
    value.map((hit) => fromAppliance(appliance, hit)),
  );
  const placeOf = ({ resource }: Hit) => asked.resources.indexOf(resource);
  const best = await context.pace.sort(hits, (a, b) => byRank(a, b) || placeOf(a) - placeOf(b));
  return best.slice(0, asked.first);
}

builder.queryField('search', (t) =>
  t.field({
    type: [SearchHit],
    description:
      'Finds a name, service tag, address, model, serial number or MAC address, in entities and their parts. Exact matches come first, then those that begin with the text. It reads the whole list of each type.',
    args: {
      text: t.arg.string({
        required: true,
        description:
          'In any case. An IP address, MAC address or world-wide name may have any usual spelling. An IP address also finds the networks whose ranges hold it.',
      }),
      first: t.arg.int({
        description: `How many hits: ${DEFAULT_PAGE_SIZE} by default, and at most ${MAX_PAGE_SIZE}. If so many come, there may be more.`,
      }),
      types: t.arg({
        type: [EntityType],
        description:
          'Where to look. By default, everywhere but in firmware bundles and components. Servers are the most costly to read.',
      }),
    },
    resolve: (_, { text, first: given, types }, context) => {
      const { hidden } = context.rights;
      const first = given ?? DEFAULT_PAGE_SIZE;
      if (first < 0 || first > MAX_PAGE_SIZE)
        throw badInput(`\`first\` is ${first}, but a search gives 0 to ${MAX_PAGE_SIZE} hits.`);
      if (types?.length === 0)
        throw badInput('`types` is empty. Name at least one, or leave it out.');
      const resources = types ? entitiesNamed(types) : ESTATE.filter((type) => !hidden.has(type));
      const needle = needleOf(text);
      // How many rows it will go through is not known before they are read.
      return context.pace.pass(ROWS_AT_ONCE / 2, () =>
        searchAll({ resources, hidden, needle, first }, context),
      );
    },
  }),
);
