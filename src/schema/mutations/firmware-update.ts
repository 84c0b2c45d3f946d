import { requireFeature } from '../../asm/features.js';
import { idOf, type Resource } from '../../asm/model/resource.js';
import { deployments } from '../../asm/resources/deployment.js';
import { devices } from '../../asm/resources/device.js';
import { jsonBody } from '../../asm/wire/document.js';
import { asList, type Row } from '../../asm/wire/value.js';
import { refusal } from '../../asm/workflows/problems.js';
import { bodyInput, mutation, requireObject, type Tools } from './declare/mutation.js';
import { ActionPayload, payloadType } from './declare/payloads.js';
import { requireRows } from './declare/references.js';
import { applySetters, inputFields, type Setter, scheduleSetter } from './declare/setters.js';
import { jobFields, type Started, startJob } from './job-payload.js';

const send = (request: Row, { client }: Tools) =>
  startJob(
    client,
    { method: 'PUT', path: '/ManagedDevice/firmware', body: jsonBody(request) },
    "Check ASM's jobs page, and the devices' state, before you try again.",
  );

mutation('updateFirmware', {
  description:
    "Updates the firmware of real devices. It takes ASM's own request body as JSON. To follow it, watch `Device.compliance`.",
  input: (t) => bodyInput(t, 'FirmwareUpdateRequest'),
  payload: ActionPayload,
  run: ({ body }, tools) => send(requireObject(body, 'body'), tools),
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
  run: async (input, tools) => {
    await requireFeature(tools.client, 'FIRMWARE_UPDATE_REQUEST');
    const request: Row = { exitMaintenanceMode: input.exitMaintenanceMode ?? undefined };
    await applySetters(request, input, setters, [], tools);
    if (!request.idList)
      throw refusal('REQUIRED', 'Name at least one device or deployment.', 'deviceIds');
    if (request.scheduleDate && input.disruptive)
      throw refusal('INVALID_VALUE', 'A disruptive update cannot be scheduled.', 'disruptive');
    request.scheduleType = request.scheduleDate
      ? 'schedule'
      : input.disruptive
        ? 'disruptiveupdate'
        : 'updatenow';
    return send(request, tools);
  },
});
