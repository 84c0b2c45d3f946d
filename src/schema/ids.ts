import type { Resource } from '../asm/model/resource.js';
import { DEFAULT_KEY } from '../asm/resources/appliance.js';
import { ENTITIES } from '../asm/resources/index.js';
import { refusal } from '../asm/workflows/problems.js';
import { a } from '../base/english.js';
import { badInput } from '../base/errors.js';
import { MAX_PAGE_SIZE } from '../query/page.js';

export interface GlobalId {
  appliance: string;
  resource: Resource;
  refId: string;
}

export const globalId = ({ name }: Resource, refId: string, appliance: string) =>
  Buffer.from(`${appliance === DEFAULT_KEY ? '' : `${appliance}/`}${name}:${refId}`).toString(
    'base64',
  );

/** Undefined if the text is not a global id. It is then taken for ASM's own id. */
export function parseGlobalId(id: string): GlobalId | undefined {
  const [, appliance = DEFAULT_KEY, name, refId = ''] =
    /^(?:([\w-]+)\/)?(\w+):(.*)$/s.exec(Buffer.from(id, 'base64').toString()) ?? [];
  const resource = ENTITIES.find((entity) => entity.name === name);
  return resource && globalId(resource, refId, appliance) === id
    ? { appliance, resource, refId }
    : undefined;
}

/** ASM's own id, given that or a global id. */
export function refIdOf(
  resource: Resource,
  id: string,
  refuse: (message: string) => Error = badInput,
): string {
  const parsed = parseGlobalId(id);
  if (!parsed) return id;
  if (parsed.resource === resource) return parsed.refId;
  throw refuse(
    `That is the id of ${a(parsed.resource.name)}, where ${a(resource.name)} is wanted.`,
  );
}

/** The same for an id at `path` in the input of a write. */
export const refIdAt = (resource: Resource, id: string, ...path: string[]) =>
  refIdOf(resource, id, (message) => refusal('INVALID_VALUE', message, ...path));

export function checkIdCount(ids: readonly string[]): void {
  if (ids.length > MAX_PAGE_SIZE) {
    throw badInput(`\`ids\` has ${ids.length} ids; at most ${MAX_PAGE_SIZE} are taken.`);
  }
}
