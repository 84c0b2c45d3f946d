import { portableJson } from '../../asm/model/extra.js';
import { readOrNull } from '../../asm/model/fields.js';
import {
  dhcp,
  ntp,
  proxy,
  type Setting,
  TIME_ZONES_PATH,
  timeZone,
  timeZonesIn,
  wizardStatus,
} from '../../asm/resources/settings.js';
import { isRow, type Row } from '../../asm/wire/value.js';
import { refusal } from '../../asm/workflows/problems.js';
import { editSetting } from '../../asm/workflows/writer.js';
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

/** What comes back as `extra` showed it has had its secrets taken out, and must not replace them. */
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
    await client.exclusively(ntp.path, () =>
      client.write({ method: 'DELETE', path: ntp.path }, 'Doing it again does no harm.'),
    );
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
    const idField = timeZone.shape.fields.zoneId;
    const offered = timeZonesIn(await client.readExactly({ method: 'GET', path: TIME_ZONES_PATH }));
    const zone = offered.find((row) => readOrNull(idField, row) === zoneId);
    if (!zone)
      throw refusal(
        'NOT_AN_OPTION',
        `ASM offers no time zone ${JSON.stringify(zoneId)}.`,
        'zoneId',
      );
    await editSetting(client, timeZone, (row) => {
      // The setting keeps its own spelling of the id, which need not be that of the list.
      const idProperty = idField.properties.find((name) => name in row);
      const others = Object.entries(zone).filter(
        ([name]) => !idProperty || !idField.properties.includes(name),
      );
      Object.assign(row, Object.fromEntries(others), idProperty && { [idProperty]: zoneId });
    });
    return changed;
  },
});
