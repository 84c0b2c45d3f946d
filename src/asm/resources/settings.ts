import { alsoTyped, openShape } from '../model/extra.js';
import { flag, int, ipText, location, type Shape, text } from '../model/fields.js';
import type { WireDocument } from '../wire/document.js';
import { listItems } from '../wire/lists.js';
import { isRow, type Row, unwrapScalar } from '../wire/value.js';

/** One of the appliance's settings: a single object at a path of its own. */
export interface Setting {
  path: string;
  xmlRoot: string;
  shape: Shape;
}

export const timeZone = {
  path: '/Timezone',
  xmlRoot: 'timeZone',
  shape: openShape('TimeZone', 'A time zone. Its wire form is not established; see `extra`.', {
    zoneId: text(['iD', 'id', 'ID'], 'Its id.'),
    name: text('displayName', 'Its name.'),
    utcOffsetMs: int('rawOffset', 'Its offset from UTC outside summer time, in milliseconds.'),
    summerTimeMs: int(
      ['dSTSavings', 'dstsavings', 'DSTSavings'],
      'What summer time adds, in milliseconds.',
    ),
  }),
} satisfies Setting;

export const ntp = {
  path: '/NTP',
  xmlRoot: 'ntpSettings',
  shape: openShape('NtpSettings', 'Where the appliance gets its time.', {
    preferredServer: text('preferredNTPServer', 'The first server.'),
    secondaryServer: text('secondaryNTPServer', 'The second server.'),
  }),
} satisfies Setting;

export const proxy = {
  path: '/Proxy',
  xmlRoot: 'proxySettings',
  shape: openShape('ProxySettings', "The appliance's HTTP proxy. Its port is in `extra`.", {
    enabled: flag('enabled', 'Whether it is used.'),
    server: location('proxyServer', 'Its address, without credentials.'),
    usesCredentials: flag('userCredentialEnabled', 'Whether the appliance logs in to it.'),
    username: text('userName', 'The user name for it.'),
  }),
} satisfies Setting;

export const dhcp = {
  path: '/DHCP',
  xmlRoot: 'dhcpSettings',
  shape: alsoTyped(
    openShape(
      'DhcpSettings',
      "The appliance's DHCP server. Its fields are PowerFlex Manager's, and only inferred for ASM 8; `extra` has all that was sent.",
      {},
    ),
    {
      enabled: flag('enabled', 'Whether it runs.'),
      subnet: ipText('subnet', 'The subnet that it serves.'),
      netmask: text('netmask', 'The dotted mask of that subnet.'),
      startingIpAddress: ipText('startingIpAddress', 'The first address that it hands out.'),
      endingIpAddress: ipText('endingIpAddress', 'The last address that it hands out.'),
      defaultLeaseTime: int(
        'defaultLeaseTime',
        'The usual length of a lease. The unit is not established.',
      ),
      maxLeaseTime: int(
        'maxLeaseTime',
        'The greatest length of a lease. The unit is not established.',
      ),
      gateway: ipText('gateway', 'The gateway that it names.'),
      dns: ipText('dns', 'The DNS server that it names.'),
      domain: text('domain', 'The domain that it names.'),
    },
  ),
} satisfies Setting;

export const wizardStatus = {
  path: '/WizardStatus',
  xmlRoot: 'wizardStatus',
  shape: openShape('WizardStatus', 'How far the initial setup has come.', {
    setupCompleted: flag('isSetupCompleted', 'Whether setup is done.'),
    networkCompleted: flag('isNetworkCompleted', 'Whether networks are defined.'),
    templateCompleted: flag('isTemplateCompleted', 'Whether a template is published.'),
    showGettingStarted: flag('showGettingStarted', 'Whether ASM still shows its introduction.'),
  }),
} satisfies Setting;

export const TIME_ZONES_PATH = '/Timezone/all';

/** The form of this list is not established: its entries may be objects or bare ids. */
export const timeZonesIn = (document: WireDocument): Row[] =>
  listItems(document).map((zone) =>
    isRow(unwrapScalar(zone)) && isRow(zone) ? zone : { iD: zone },
  );
