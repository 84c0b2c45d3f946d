import type { z } from 'zod';
import type { Resource } from '../../asm/model/resource.js';
import type { Row } from '../../asm/wire/value.js';
import { toError } from '../../base/errors.js';
import { CHANGE_KINDS, type Webhook } from '../config.js';
import { typeNameOf } from '../mirror.js';
import { readEndpoint } from './endpoints.js';
import { type Fault, faultAt, type Path, unknownNameAt, valueAt } from './faults.js';
import { TYPES, webhookForm } from './form.js';

/** What higher layers know of the entities that a webhook can name. */
export interface RecordedGraph {
  /** Undefined without history. */
  recorded: readonly Resource[] | undefined;
  /** The fields whose change makes a record. */
  fieldsOf(resource: Resource): readonly string[];
  /** Its mistakes go to `refuse`, with their places within the filter. */
  filterOf(
    resource: Resource,
    given: unknown,
    refuse: (path: Path, problem: string) => void,
  ): ((row: Row, appliance: string) => boolean) | undefined;
}

type Given = z.output<typeof webhookForm>;

function readLimits(given: Given, place: Path, graph: RecordedGraph, faults: Fault[]) {
  const refuse = (path: Path, problem: string) =>
    faults.push(faultAt([...place, ...path], problem));
  const { fields, filter, kinds: kindNames = fields ? ['CHANGED'] : CHANGE_KINDS } = given;
  const kinds = CHANGE_KINDS.filter((kind) => kindNames.includes(kind));
  const types = given.types?.flatMap((name) => TYPES.get(name) ?? []);
  for (const [index, type] of types?.entries() ?? []) {
    if (!graph.recorded || graph.recorded.includes(type)) continue;
    const why = type.listed ? 'Add it to GATEWAY_MIRROR_PRELOAD' : 'ASM has no list of them';
    refuse(['types', index], `is ${typeNameOf(type)}, which is not recorded. ${why}`);
  }

  const known = [...new Set((types ?? [...TYPES.values()]).flatMap(graph.fieldsOf))];
  for (const [index, name] of fields?.entries() ?? []) {
    if (known.includes(name)) continue;
    if ((types ?? [...TYPES.values()]).some((type) => Object.hasOwn(type.fields, name)))
      refuse(['fields', index], `is ${name}, a change of which makes no record`);
    else faults.push(unknownNameAt([...place, 'fields', index], name, { kind: 'field', known }));
  }
  if (fields && !kinds.includes('CHANGED')) refuse(['fields'], 'needs CHANGED among `kinds`');

  if (filter && !types) refuse(['filter'], 'needs `types`, as each type has its own filter');
  const filters = new Map<Resource, (row: Row, appliance: string) => boolean>();
  for (const type of (filter && types) ?? []) {
    const test = graph.filterOf(type, filter, (path, text) => refuse(['filter', ...path], text));
    if (test) filters.set(type, test);
  }
  return { types, kinds, fields, filters };
}

/** Reads each webhook that has the right form, whatever else is wrong, and adds to `faults`. */
export function readWebhooks(
  data: unknown,
  folder: string,
  graph: RecordedGraph,
  known: readonly string[],
  faults: Fault[],
): Webhook[] {
  const entries = valueAt(data, ['webhooks']);
  if (!Array.isArray(entries)) return [];
  if (entries.length > 0 && !graph.recorded)
    faults.push(faultAt(['webhooks'], 'deliver what the history records. Set GATEWAY_HISTORY_URL'));
  const names = new Set<string>();
  return entries.flatMap((entry, index) => {
    const { data: given } = webhookForm.safeParse(entry);
    if (!given) return [];
    const place = ['webhooks', index];
    if (names.has(given.name))
      faults.push(faultAt([...place, 'name'], 'is that of an earlier webhook'));
    names.add(given.name);
    const endpoint = readEndpoint(given, folder, (path, error) =>
      faults.push(faultAt([...place, ...path], toError(error).message)),
    );
    const { appliances = known } = given;
    for (const [at, key] of appliances.entries())
      if (!known.includes(key))
        faults.push(unknownNameAt([...place, 'appliances', at], key, { kind: 'appliance', known }));
    return {
      appliances,
      name: given.name,
      definition: given,
      endpoint,
      retryMs: given.retrySeconds.map((seconds) => seconds * 1000),
      ...readLimits(given, place, graph, faults),
    };
  });
}
