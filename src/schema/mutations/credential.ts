import { readOrNull } from '../../asm/model/fields.js';
import {
  CREDENTIAL_ELEMENTS,
  CREDENTIAL_KIND,
  credentialBody,
  credentials,
} from '../../asm/resources/credential.js';
import type { Row } from '../../asm/wire/value.js';
import { refusal } from '../../asm/workflows/problems.js';
import { enumOf } from '../derive/scalars.js';
import { create } from './declare/create.js';
import { mutation } from './declare/mutation.js';
import { payloadOf } from './declare/payloads.js';
import { applySetters, inputFields, textSetter } from './declare/setters.js';
import { deleteMutation, updateMutation } from './declare/writes.js';

const inBody = (property: string, description: string) =>
  textSetter(property, description, credentialBody);

const setters = {
  label: inBody('label', 'Its name.'),
  username: inBody('username', 'The user name.'),
  password: inBody('password', 'The password, which can never be read back.'),
  domain: inBody('domain', 'The domain, for vCenter and element managers.'),
  protocol: inBody('protocol', 'The protocol, such as `SSH`.'),
  snmpCommunityString: inBody(
    'snmpCommunityString',
    'The SNMP community, which can never be read back.',
  ),
};
const required = ['label', 'username', 'password'];

const CredentialKind = enumOf(CREDENTIAL_KIND);

function elementFor(kind: string | null): string {
  const element = Object.entries(CREDENTIAL_ELEMENTS).find(([name]) => name === kind)?.[1];
  if (element) return element;
  throw refusal('INVALID_VALUE', 'A credential of an unknown kind cannot be written.');
}

mutation('createCredential', {
  description:
    'Creates a credential. The XML elements for CHASSIS, STORAGE and SCVMM are inferred by analogy.',
  input: (t) => ({
    ...inputFields(t, setters, required),
    kind: t.field({ type: CredentialKind, required: true, description: 'What it logs in to.' }),
  }),
  payload: payloadOf(credentials),
  run: async (input, tools) => {
    const body: Row = {};
    await applySetters(body, input, setters, required, tools);
    return create(credentials, { [elementFor(input.kind)]: body }, 'label', tools);
  },
});

/** A reply in JSON keeps the credential under a name that XML does not have. */
function nameForKind(entry: Row): void {
  if (!('credential' in entry)) return;
  entry[elementFor(readOrNull(credentials.fields.kind, entry))] = entry.credential;
  delete entry.credential;
}

updateMutation(credentials, 'Changes a credential.', { setters, required }, nameForKind);
deleteMutation(credentials, 'Deletes a credential.');
