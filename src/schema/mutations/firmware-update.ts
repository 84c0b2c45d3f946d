import { idOf, type Resource } from '../../asm/model/resource.js';
import { deployments } from '../../asm/resources/deployment.js';
import { devices } from '../../asm/resources/device.js';
import { asList } from '../../asm/wire/value.js';
import { startFirmwareUpdate, updateFirmware } from '../../asm/workflows/firmware.js';
import type { Started } from '../../asm/workflows/jobs.js';
import { refusal } from '../../asm/workflows/problems.js';
import { bodyInput, mutation, requireObject } from './declare/mutation.js';
import { ActionPayload, payloadType } from './declare/payloads.js';
import { requireRows } from './declare/references.js';
import { applySetters, inputFields, type Setter, scheduleSetter } from './declare/setters.js';
import { jobFields } from './job-payload.js';

mutation('updateFirmware', {
  description:
    "Updates the firmware of real devices. It takes ASM's own request body as JSON. To follow it, watch `Device.compliance`.",
  input: (t) => bodyInput(t, 'FirmwareUpdateRequest'),
  payload: ActionPayload,
  run: ({ body }, { client }) => updateFirmware(client, requireObject(body, 'body')),
});

const targets = (resource: Resource, updateType: string, description: string): Setter => ({
  field: (t) => t.idList({ description }),
  set: async (request, ids, tools) => {
    if (asList(ids).length === 0) return;
    if (request.idList)
      throw refusal('INVALID_VALUE', 'Give devices or deployments, and not both.');
    const rows = await requireRows(resource, ids, tools);
    Object.assign(request, { updateType, idList: rows.map((row) => idOf(resource, row)) });
  },
});

const setters = {
  deviceIds: targets(devices, 'DEVICE', 'The devices to update.'),
  deploymentIds: targets(deployments, 'SERVICE', 'Or the deployments whose devices to update.'),
  scheduledAt: scheduleSetter('When to begin, if not at once. The form of this date is inferred.'),
};

mutation('startFirmwareUpdate', {
  description:
    "Updates the firmware of real devices. Only on PowerFlex Manager 4 and later: ASM 8's request is not established, and is not guessed at, so use `updateFirmware` there.",
  input: (t) => ({
    ...inputFields(t, setters),
    disruptive: t.boolean({ description: 'Ask for a disruptive update, which begins at once.' }),
    exitMaintenanceMode: t.boolean({
      description: 'Whether devices leave maintenance mode afterwards.',
    }),
  }),
  payload: payloadType<Started>(
    'FirmwareUpdatePayload',
    'The outcome of starting a firmware update.',
    jobFields,
  ),
  run: (input, tools) =>
    startFirmwareUpdate(tools.client, input, (request) =>
      applySetters(request, input, setters, [], tools),
    ),
});
