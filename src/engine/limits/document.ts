import {
  type DocumentNode,
  GraphQLError,
  Kind,
  parse,
  type SelectionSetNode,
  type Source,
} from 'graphql';
import type { Settings } from '../../settings/definitions.js';
import { overLimit } from '../../settings/read.js';

/** Validation compares every two fields of one name, so repeats are counted before it runs. */
function countRepeats(set: SelectionSetNode | undefined, seen = new Set<string>()): number {
  let repeats = 0;
  for (const node of set?.selections ?? []) {
    if (node.kind === Kind.INLINE_FRAGMENT) repeats += countRepeats(node.selectionSet, seen);
    if (node.kind !== Kind.FIELD) continue;
    const key = (node.alias ?? node.name).value;
    // Clients add __typename to every fragment.
    repeats +=
      Number(seen.has(key) && (key !== '__typename' || set?.selections.at(-1) !== node)) +
      countRepeats(node.selectionSet);
    seen.add(key);
  }
  return repeats;
}

/** Parses within the limits that need no schema. */
export function parseWithinLimits(source: string | Source, settings: Settings): DocumentNode {
  // graphql-js locates each error by counting the lines before it, so lines are limited too.
  const text = typeof source === 'string' ? source : source.body;
  if (text.split(/\r\n?|\n/, settings.maxTokens + 1).length > settings.maxTokens)
    throw overLimit(settings, 'maxTokens', 'The document has too many lines');
  try {
    const document = parse(source, { maxTokens: settings.maxTokens });
    const repeats = document.definitions.reduce(
      (sum, node) => sum + ('selectionSet' in node ? countRepeats(node.selectionSet) : 0),
      0,
    );
    if (repeats > settings.maxAliases)
      throw overLimit(settings, 'maxAliases', `The document repeats ${repeats} fields`);
    return document;
  } catch (error) {
    if (error instanceof RangeError)
      throw overLimit(settings, 'maxDepth', 'The document is nested too deeply');
    if (error instanceof GraphQLError && /contains more tha. \d+ tokens/.test(error.message)) {
      throw overLimit(settings, 'maxTokens', 'The document has too many tokens');
    }
    throw error;
  }
}
