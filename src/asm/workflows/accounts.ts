import type { AsmClient } from '../client.js';
import { productOf } from '../features.js';
import { readOrNull } from '../model/fields.js';
import type { Resource } from '../model/resource.js';
import { CREDENTIAL_ELEMENTS, credentials } from '../resources/credential.js';
import type { Row } from '../wire/value.js';
import { withAllLocks } from './locks.js';
import { refusal } from './problems.js';
import { listsOf } from './touches.js';

// Writes to do with users and credentials.

export function unassignUsers(client: AsmClient, from: Resource, userIds: string[]) {
  const ids = userIds.map((id) => id.trim());
  // What ASM does without the parameter is unknown, and might be "everyone".
  if (ids.length === 0 || ids.includes(''))
    throw refusal('REQUIRED', 'Name at least one user, and no empty id.', 'userIds');
  const query = ids.map((id) => ['userId', id] as const);
  const call = { method: 'DELETE', path: `${from.path}/users`, query } as const;
  return withAllLocks(client, from, () =>
    client.write(call, 'Doing it again does no harm.', listsOf(from)),
  );
}

/** A credential is written inside an element that is named for its kind. */
export async function credentialOfKind(client: AsmClient, kind: string | null, body: unknown) {
  const { dialect, name } = await productOf(client);
  const element = CREDENTIAL_ELEMENTS[dialect][kind ?? ''];
  if (element) return { [element]: body };
  throw refusal('INVALID_VALUE', `A credential of this kind cannot be written to ${name}.`);
}

/** A reply in JSON holds the credential under `credential`, an element that XML does not have. */
export async function nameCredentialForKind(client: AsmClient, entry: Row): Promise<void> {
  if (!('credential' in entry)) return;
  const kind = readOrNull(credentials.fields.kind, entry);
  Object.assign(entry, await credentialOfKind(client, kind, entry.credential));
  delete entry.credential;
}
