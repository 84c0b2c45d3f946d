import { deployments } from '../../asm/resources/deployment.js';
import { withLock } from '../../asm/workflows/locks.js';
import { Writer } from '../../asm/workflows/writer.js';
import { refIdOf } from '../ids.js';
import { bodyInput, idInput, mutation } from './declare/mutation.js';
import { payloadOf } from './declare/payloads.js';
import { postBody } from './declare/writes.js';

const payload = payloadOf(deployments);

mutation('defineService', {
  description:
    "Describes an existing (brownfield) service to ASM as a deployment. It takes ASM's own request body as JSON.",
  input: (t) => bodyInput(t, 'request body'),
  payload,
  run: postBody(deployments, '/Deployment/defineService'),
});

mutation('compareService', {
  description:
    'Compares a brownfield service with its current state; see `brownfieldStatus` on its members. ASM answers as it does to a write, so this counts as one.',
  input: (t) => ({ id: idInput(t) }),
  payload,
  run: async (input, { client }) => {
    const id = refIdOf(deployments, input.id);
    const call = {
      method: 'POST',
      path: '/Deployment/defineServiceDiff',
      query: [['serviceId', id]],
    } as const;
    const row = new Writer(client, deployments).rowIn(
      await withLock(client, deployments, id, () =>
        client.write(call, `Read the Deployment ${id}.`),
      ),
    );
    return (loaders) => row ?? loaders.find(deployments, id);
  },
});
