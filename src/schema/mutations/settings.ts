import { portableJson } from '../../asm/model/extra.js';
import { dhcp, ntp, proxy, type Setting, wizardStatus } from '../../asm/resources/settings.js';
import { isRow, type Row } from '../../asm/wire/value.js';
import { disableNtp, editSetting, setTimeZone } from '../../asm/workflows/settings.js';
import { settings } from '../settings.js';
import { mutation, requireObject } from './declare/mutation.js';
import { payloadOf, type Written } from './declare/payloads.js';
import {
  assign,
  inputFields,
  type Setter,
  type Setters,
  settersFor,
  textSetter,
} from './declare/setters.js';
import { applyInput, type Editable } from './declare/writes.js';

const payload = payloadOf(settings);
const changed: Written = () => ({});

/** A value that equals what `extra` showed is left alone, since `extra` hides the secrets in it. */
function merge(row: Row, given: Row): void {
  for (const [name, value] of Object.entries(given)) {
    const [stored, shown] = [row[name], portableJson(row[name], name)];
    if (isRow(stored) && isRow(value)) merge(stored, value);
    else if (JSON.stringify(shown) !== JSON.stringify(value)) assign(row, name, value, shown);
  }
}

const ownProperties = (description: string): Setter => ({
  field: (t, required) => t.field({ type: 'JSON', required, description }),
  set: (row, value) => merge(row, requireObject(value, 'body')),
});

function settingMutation(
  name: string,
  setting: Setting,
  description: string,
  setters: Setters,
  reconcile?: Editable['reconcile'],
): void {
  mutation(name, {
    description: `${description} What is left out stays as it is; null clears a value.`,
    input: (t) => inputFields(t, setters),
    payload,
    run: async (input, tools) => {
      await editSetting(tools.client, setting, (row) =>
        applyInput(row, input, { setters, required: [], reconcile }, tools),
      );
      return changed;
    },
  });
}

settingMutation(
  'updateNtp',
  ntp,
  'Changes the time servers.',
  settersFor(ntp.shape, 'preferredServer', 'secondaryServer'),
);

settingMutation(
  'updateProxy',
  proxy,
  'Changes the HTTP proxy. The path is inferred.',
  {
    body: ownProperties(
      "Further properties under ASM's own names, such as the port, whose name is not established.",
    ),
    ...settersFor(proxy.shape, 'enabled', 'server', 'usesCredentials', 'username'),
    password: textSetter('password', 'The password for it, which can never be read back.'),
  },
  (row, { username, usesCredentials }) => {
    if (username !== undefined && usesCredentials === undefined)
      row.userCredentialEnabled = Boolean(username);
  },
);

settingMutation(
  'updateDhcp',
  dhcp,
  'Changes the DHCP server. On ASM 8 the names of its properties are only inferred.',
  {
    body: ownProperties("Properties under ASM's own names, as `Settings.dhcp.extra` shows them."),
    ...settersFor(
      dhcp.shape,
      'enabled',
      'subnet',
      'netmask',
      'startingIpAddress',
      'endingIpAddress',
      'defaultLeaseTime',
      'maxLeaseTime',
      'gateway',
      'dns',
      'domain',
    ),
  },
);

settingMutation(
  'updateWizardStatus',
  wizardStatus,
  'Records how far the setup has come. The path is inferred.',
  settersFor(
    wizardStatus.shape,
    'setupCompleted',
    'networkCompleted',
    'templateCompleted',
    'showGettingStarted',
  ),
);

mutation('disableNtp', {
  description: 'Switches NTP off.',
  payload,
  run: async (_, { client }) => {
    await disableNtp(client);
    return changed;
  },
});

mutation('setTimeZone', {
  description: "Sets the appliance's time zone.",
  input: (t) => ({
    zoneId: t.string({
      required: true,
      description: 'The `zoneId` of one of `Settings.timeZones`.',
    }),
  }),
  payload,
  run: async ({ zoneId }, { client }) => {
    await setTimeZone(client, zoneId);
    return changed;
  },
});
