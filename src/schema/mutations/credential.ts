import { CREDENTIAL_KIND, credentialBody, credentials } from '../../asm/resources/credential.js';
import type { Row } from '../../asm/wire/value.js';
import { credentialOfKind, nameCredentialForKind } from '../../asm/workflows/accounts.js';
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
  osUsername: inBody('osUsername', "For a PowerFlex gateway, its operating system's user."),
  osPassword: inBody('osPassword', "That user's password, which can never be read back."),
};
const required = ['label', 'username', 'password'];

const CredentialKind = enumOf(CREDENTIAL_KIND);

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
    const row = await credentialOfKind(tools.client, input.kind, body);
    return create(credentials, row, 'label', tools);
  },
});

updateMutation(credentials, 'Changes a credential.', { setters, required }, nameCredentialForKind);
deleteMutation(credentials, 'Deletes a credential.');
