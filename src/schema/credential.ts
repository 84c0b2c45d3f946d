import { chassis } from '../asm/resources/chassis.js';
import { credentials } from '../asm/resources/credential.js';
import { devices } from '../asm/resources/device.js';
import { servers } from '../asm/resources/server.js';
import { byReference, referring } from '../loaders/joins/references.js';
import { entity } from './derive/entity.js';
import { linkConnection, linkOne } from './derive/links.js';

entity(credentials, { one: 'credential', many: 'credentials' });

for (const [name, resource] of [
  ['devices', devices],
  ['chassisList', chassis],
  ['servers', servers],
] as const) {
  const { credentialRefId } = resource.fields;
  linkOne(
    resource,
    'credential',
    credentials,
    'What ASM logs in to it with.',
    byReference(credentials, credentialRefId),
  );
  linkConnection(
    credentials,
    name,
    resource,
    `Every ${resource.name} that uses it.`,
    referring(resource, credentials, credentialRefId),
  );
}
