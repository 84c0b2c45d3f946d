import { chassis } from '../../asm/resources/chassis.js';
import { credentials } from '../../asm/resources/credential.js';
import { clearSensorLog, removeFromChassis } from '../../asm/workflows/inventory.js';
import { idInput, mutation } from './declare/mutation.js';
import { ActionPayload, payloadOf } from './declare/payloads.js';
import { referenceSetter } from './declare/references.js';
import { settersFor } from './declare/setters.js';
import { deleteMutation, onObject, updateMutation } from './declare/writes.js';

updateMutation(
  chassis,
  "Changes a chassis's record. Which properties ASM takes over is not established.",
  {
    required: [],
    setters: {
      ...settersFor(
        chassis,
        'name',
        'displayName',
        'assetTag',
        'ipAddress',
        'ipAddressStatic',
        'powerCapUpperBoundWatts',
      ),
      credentialId: referenceSetter(
        credentials,
        'credentialRefId',
        'What ASM is to log in to it with.',
      ),
    },
  },
);

deleteMutation(chassis, 'Deletes a chassis from the inventory.');

mutation('clearSensorLog', {
  description: "Clears a chassis's sensor log. The method is inferred.",
  input: (t) => ({ id: idInput(t) }),
  payload: payloadOf(chassis),
  run: onObject(chassis, clearSensorLog),
});

mutation('removeFromChassis', {
  description: 'Removes a server or I/O aggregator from the record of its chassis.',
  input: (t) => ({
    serviceTag: t.string({ required: true, description: 'The service tag of what is to go.' }),
    type: t.string({
      required: true,
      description: "ASM's word for its type, sent as given. The values are not established.",
    }),
  }),
  payload: ActionPayload,
  run: ({ serviceTag, type }, { client }) => removeFromChassis(client, serviceTag, type),
});
