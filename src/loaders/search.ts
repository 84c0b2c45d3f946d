import { type Fields, many, type Shape, text } from '../asm/model/fields.js';
import type { Resource } from '../asm/model/resource.js';
import { component, componentList, resourceList } from '../asm/resources/component.js';
import { sourcesOfField } from '../asm/resources/copies.js';
import { deployments, memberList, templateCopy } from '../asm/resources/deployment.js';
import { firmwareBundles } from '../asm/resources/firmware.js';
import { networkAddress } from '../asm/resources/network-address.js';
import { parameter } from '../asm/resources/parameter.js';
import { templates } from '../asm/resources/template.js';
import type { Row } from '../asm/wire/value.js';
import { GatewayError, hasCode } from '../base/errors.js';
import type { MaybePromise } from '../base/maybe-promise.js';
import { onceFor, remember } from '../base/remember.js';
import { naturalKey } from '../query/natural.js';
import { compareValues } from '../query/order.js';
import { type Findable, type Match, type Needle, Searcher } from '../query/search.js';
import type { RowList } from '../store/row-list.js';
import { addressesIn } from './joins/addresses.js';
import { allBundles } from './joins/firmware.js';
import type { Loaders } from './loaders.js';

interface Ranked {
  resource: Resource;
  row: Row;
  match: Match;
  key: string;
}

export type Hit = Ranked & Findable;

export const byRank = (a: Ranked, b: Ranked) =>
  a.match.grade - b.match.grade || compareValues(a.key, b.key, false);

const { parameterId, value } = parameter.fields;
const NAMES_A_HOST = /host_?name|ip_?address/i;

const MORE_FIELDS = new Map<Shape, Fields>([
  [
    deployments,
    {
      members: memberList,
      addresses: many(networkAddress, addressesIn, ''),
      components: many(component, (row) => templateCopy(row).components, ''),
    },
  ],
  [templates, { components: componentList }],
  [component, { resources: resourceList }],
  [
    parameter,
    {
      value: text(
        (row) => (NAMES_A_HOST.test(parameterId.read(row) ?? '') ? value.read(row) : null),
        '',
      ),
    },
  ],
]);

export interface Search {
  resources: readonly Resource[];
  /** Copies of these are not looked into. */
  hidden: ReadonlySet<Resource>;
  needle: Needle;
  first: number;
}

/** A searcher keeps the texts of each row, so roles that may search the same places share one. */
const byPlaces = new Map<string, Searcher>();
const searchersUnder = onceFor((_: Search['hidden']) => new Map<Resource, Searcher>());

const searcherOf = (resource: Resource, hidden: Search['hidden']) =>
  remember(searchersUnder(hidden), resource, () => {
    const searcher = new Searcher(
      resource,
      (shape) => MORE_FIELDS.get(shape) ?? {},
      (shape, name, field) => sourcesOfField(shape, name, field).some((type) => hidden.has(type)),
    );
    return remember(byPlaces, `${resource.name} ${searcher.places}`, () => searcher);
  });

/** A row's texts are gathered only once, so it counts for little. The clock minds that first time. */
const ROW_WORK = 4;

function rowsOf(resource: Resource, loaders: Loaders): MaybePromise<RowList> {
  if (resource === firmwareBundles) return allBundles(loaders);
  return MORE_FIELDS.has(resource) ? loaders.allFull(resource) : loaders.lists.all(resource);
}

async function matchesIn(resource: Resource, { needle, hidden }: Search, loaders: Loaders) {
  const searcher = searcherOf(resource, hidden);
  const matches: Ranked[] = [];
  try {
    await (await rowsOf(resource, loaders)).each(loaders.pace, ROW_WORK, (row) => {
      const match = searcher.bestMatch(row, needle);
      if (match) matches.push({ resource, row, match, key: naturalKey(match.line) });
    });
    return matches;
  } catch (error) {
    if (hasCode(error, 'ASM_UNSUPPORTED')) return [];
    if (!(error instanceof GatewayError)) throw error;
    const message = `${resource.name} could not be searched; \`types\` can leave it out. ${error.message}`;
    throw error.final(message);
  }
}

/** The best hit in each row that has one, the best first. Ties stay in the order of `resources`. */
export async function search(asked: Search, loaders: Loaders): Promise<Hit[]> {
  const { resources, hidden, first } = asked;
  const matches = (
    await Promise.all(resources.map((resource) => matchesIn(resource, asked, loaders)))
  ).flat();
  const best = await loaders.pace.sort(matches, byRank);
  const hits: Hit[] = [];
  await loaders.pace.each(best.slice(0, first), 10 * ROW_WORK, (ranked) => {
    const { resource, row, match } = ranked;
    const place = searcherOf(resource, hidden).locate(row, match);
    if (place) hits.push({ ...place, ...ranked });
  });
  return hits;
}
