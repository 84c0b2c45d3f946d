import { discoveries } from '../../asm/resources/discovery.js';
import { bodyInput, mutation } from './declare/mutation.js';
import { payloadOf } from './declare/payloads.js';
import { deleteMutation, postBody } from './declare/writes.js';

for (const [name, path, summary] of [
  ['startDiscovery', discoveries.path, 'Has ASM search a range of addresses for devices.'],
  [
    'startChassisDiscovery',
    `${discoveries.path}/chassislist`,
    'Has ASM search for chassis. The method is inferred, and ASM may return no discovery.',
  ],
] as const) {
  mutation(name, {
    description: `${summary} It takes ASM's own request body as JSON. Follow it with \`discoveryChanged\`.`,
    input: (t) => bodyInput(t, 'DiscoveryRequest'),
    payload: payloadOf(discoveries),
    run: postBody(discoveries, path),
  });
}

deleteMutation(discoveries, "Deletes a discovery's record.");
