import { deployments } from '../../asm/resources/deployment.js';
import { compareService, defineService } from '../../asm/workflows/lifecycle.js';
import { bodyInput, idInput, mutation } from './declare/mutation.js';
import { payloadOf } from './declare/payloads.js';
import { onObject, withBody } from './declare/writes.js';

const payload = payloadOf(deployments);

mutation('defineService', {
  description:
    "Describes an existing (brownfield) service to ASM as a deployment. It takes ASM's own request body as JSON.",
  input: (t) => bodyInput(t, 'request body'),
  payload,
  run: withBody(defineService),
});

mutation('compareService', {
  description:
    'Compares a brownfield service with its current state; see `brownfieldStatus` on its members. ASM answers as it does to a write, so this counts as one.',
  input: (t) => ({ id: idInput(t) }),
  payload,
  run: onObject(deployments, compareService),
});
