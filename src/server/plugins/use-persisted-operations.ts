import { GraphQLError } from 'graphql';
import { LRUCache } from 'lru-cache';
import { at } from '../../asm/model/fields.js';
import { badInput } from '../../base/errors.js';
import { type PersistedOperations, sha256 } from '../../engine/operation/persisted.js';
import type { GatewayPlugin } from './types.js';

const MAX_REGISTERED = 5000;
const MAX_REGISTERED_CHARACTERS = 8 << 20;

/** Runs only the operations on the list. No client can add to it. */
const useAllowList = (list: PersistedOperations): GatewayPlugin => ({
  onParams({ params, setParams }) {
    const { variables, operationName, extensions } = params;
    setParams({ query: list.textFor(params), variables, operationName, extensions });
  },
});

/** Apollo's automatic persisted queries: a client sends a hash, and the text only when asked to. */
function useRegistry(): GatewayPlugin {
  const texts = new LRUCache<string, string>({
    max: MAX_REGISTERED,
    maxSize: MAX_REGISTERED_CHARACTERS,
    sizeCalculation: (text) => text.length + 1,
  });
  return {
    onParams({ params, setParams, context }) {
      const persisted = at(params.extensions, 'persistedQuery');
      if (!persisted) return;
      const hash = String(at(persisted, 'sha256Hash')).toLowerCase();
      if (typeof params.query === 'string') {
        // The text decides what runs, so a hash of another kind is only not kept.
        if (context.exchange.state.caller.account && sha256(params.query) === hash)
          texts.set(hash, params.query);
        return;
      }
      if (!/^[\da-f]{64}$/.test(hash))
        throw badInput('`persistedQuery.sha256Hash` must be a SHA-256 hash in hex.');
      const query = texts.get(hash);
      if (query !== undefined) return setParams({ ...params, query });
      throw new GraphQLError('PersistedQueryNotFound', {
        extensions: { code: 'PERSISTED_QUERY_NOT_FOUND', http: { status: 200 } },
      });
    },
  };
}

export const usePersistedOperations = (list: PersistedOperations | undefined) =>
  list ? useAllowList(list) : useRegistry();
