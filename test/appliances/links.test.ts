// @module-tag heavy

import { mergeIncrementalResult } from '@graphql-tools/utils';
import { expect, it, onTestFinished } from 'vitest';
import { originOf } from '../../src/schema/appliances/origin.js';
import { startSeveral } from '../support/appliances.js';
import { everyField, ROOMY, rootLists } from '../support/selections.js';

const KEYS = ['east', 'west'];

/** Gathers objects that are marked as from two appliances. The last mark would count for both. */
function watchMarks() {
  const shared = [];
  const { set } = WeakMap.prototype;
  WeakMap.prototype.set = function (object, value) {
    if (KEYS.includes(value) && (originOf(object) ?? value) !== value) shared.push(object);
    return set.call(this, object, value);
  };
  onTestFinished(() => {
    WeakMap.prototype.set = set;
  });
  return shared;
}

/** Changes the texts that no link goes by. */
function reword(value) {
  for (const [key, inner] of Object.entries(value)) {
    if (inner && typeof inner === 'object') reword(inner);
    else if (/description$|^displayName$/i.test(key) && inner && !Object.isFrozen(value))
      value[key] = `${inner} (west)`;
  }
}

it.each([
  ['never', ''],
  ['always', ''],
  ['never', '@defer'],
])(
  'keeps every link on its appliance: compile %s %s',
  { timeout: 120_000 },
  async (compile, defer) => {
    const { asms, post } = await startSeveral({ east: {}, west: {} }, { ...ROOMY, compile });
    const sharedObjects = watchMarks();
    const { estate } = asms.west;
    reword(estate);
    estate.deployments.pop();
    estate.networks.pop();
    async function ask(query, appliance?) {
      const headers = { accept: defer ? 'text/event-stream' : 'application/json' };
      const response = await post('/graphql', { query, extensions: { appliance } }, { headers });
      const text = await response.text();
      const parts = defer ? [...text.matchAll(/^data: (.+)$/gm)].map(([, part]) => part) : [text];
      const executionResult = {};
      for (const part of parts)
        mergeIncrementalResult({ incrementalResult: JSON.parse(part), executionResult });
      expect(executionResult.errors).toBeUndefined();
      return executionResult.data;
    }

    for (const { name, type } of rootLists) {
      // A global id shows whose context a linked entity was given.
      const fields = everyField(type).replaceAll('{ refId }', `{ ... ${defer} { id } }`);
      const selection = `... ${defer} { ... on ${type} { ${fields} } }`;
      const list = (first) => `{ list: ${name}(first: ${first}) { nodes { ${selection} } } }`;
      const alone = await Promise.all(
        KEYS.map(async (key) => (await ask(list(4), key)).list.nodes),
      );
      const rows = alone.flat();
      const ids = JSON.stringify(rows.map(({ id }) => id));
      expect((await ask(`{ nodes(ids: ${ids}) { ${selection} } }`)).nodes, name).toEqual(rows);
      const [first] = (await ask(list(1))).list.nodes;
      expect(first, name).toEqual(rows[0]);
    }
    expect(sharedObjects).toEqual([]);
  },
);
