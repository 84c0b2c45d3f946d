import { remember } from '../base/remember.js';
import { type RowTest, rowTestOf } from '../query/filter.js';
import { applianceLink } from './joins/appliance.js';
import type { Filter } from './link.js';

const EVERY_ROW: Filter = { kind: 'and', parts: [] };

const asFilter = (decided: Filter | true) => (decided === true ? EVERY_ROW : decided);

function decide(filter: Filter, key: string): Filter | boolean {
  switch (filter.kind) {
    case 'field':
      return filter;
    case 'not': {
      const part = decide(filter.part, key);
      return typeof part === 'boolean' ? !part : { ...filter, part };
    }
    case 'link':
    case 'part': {
      const isOnAppliance = filter.kind === 'link' && filter.link === applianceLink;
      const test = isOnAppliance && rowTestOf(filter.condition);
      if (test) return test.holds({ key });
      // No link leaves its appliance, so a condition behind one is decided too.
      const condition = decide(filter.condition, key);
      return condition && { ...filter, condition: asFilter(condition) };
    }
    default: {
      const decisive = filter.kind === 'or';
      const decided = filter.parts.map((part) => decide(part, key));
      if (decided.includes(decisive)) return decisive;
      const parts = decided.filter((part) => typeof part !== 'boolean');
      return parts.length === 0 ? !decisive : { ...filter, parts };
    }
  }
}

/** What is left of a filter on one appliance. Undefined if none of its rows can match. */
export function filterOn(key: string, filter: Filter): Filter | undefined {
  const decided = decide(filter, key);
  return decided === false ? undefined : asFilter(decided);
}

/** For each appliance, the test of a filter that has no other link. */
export function rowTestsOf(filter: Filter): (key: string) => RowTest {
  const tests = new Map<string, RowTest>();
  return (key) =>
    remember(tests, key, () => {
      const test = rowTestOf(filterOn(key, filter) ?? { kind: 'or', parts: [] });
      if (!test) throw new TypeError('The filter has a link other than `appliance`.');
      return test;
    });
}
