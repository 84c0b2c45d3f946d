import { productOf } from '../../asm/features.js';
import { readOrNull } from '../../asm/model/fields.js';
import type { Product } from '../../asm/product.js';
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
import { mutation, type Tools } from './declare/mutation.js';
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
  osUsername: inBody('osUsername', "For a PowerFlex gateway, its operating system's user."),
  osPassword: inBody('osPassword', "That user's password, which can never be read back."),
};
const required = ['label', 'username', 'password'];

const CredentialKind = enumOf(CREDENTIAL_KIND);

function elementFor(kind: string | null, { dialect, name }: Product): string {
  const element = CREDENTIAL_ELEMENTS[dialect][kind ?? ''];
  if (element) return element;
  throw refusal('INVALID_VALUE', `A credential of this kind cannot be written to ${name}.`);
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
    return create(
      credentials,
      { [elementFor(input.kind, await productOf(tools.client))]: body },
      'label',
      tools,
    );
  },
});

/** A reply in JSON keeps the credential under a name that XML does not have. */
function nameForKind(entry: Row, { client }: Tools): void {
  if (!('credential' in entry)) return;
  entry[
    elementFor(readOrNull(credentials.fields.kind, entry), client.appliance.capabilities.product)
  ] = entry.credential;
  delete entry.credential;
}

updateMutation(credentials, 'Changes a credential.', { setters, required }, nameForKind);
deleteMutation(credentials, 'Deletes a credential.');
