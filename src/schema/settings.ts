import { shape } from '../asm/model/fields.js';
import { applianceShape } from '../asm/resources/appliance.js';
import {
  dhcp,
  ntp,
  proxy,
  TIME_ZONES_PATH,
  timeZone,
  timeZonesIn,
  wizardStatus,
} from '../asm/resources/settings.js';
import { itemRow } from '../asm/wire/lists.js';
import { builder } from './builder.js';
import { linkList, linkOne } from './derive/links.js';
import { typeOf } from './derive/shapes.js';

export const settings = shape(
  'Settings',
  "The appliance's own settings. Each field takes one call.",
  {},
);
const Settings = typeOf(settings);

builder.queryField('settings', (t) =>
  t.field({
    type: Settings,
    nullable: false,
    description: "The appliance's own settings.",
    // It fails here, once, if the request is not for one appliance.
    resolve: (_, __, { appliance }) => ({ appliance }),
  }),
);

builder.objectField(typeOf(applianceShape), 'settings', (t) =>
  t.field({ type: Settings, description: 'Its own settings.', resolve: () => ({}) }),
);

for (const [name, setting, description] of [
  ['timeZone', timeZone, 'Its time zone.'],
  ['ntp', ntp, 'Its time servers.'],
  ['proxy', proxy, 'Its HTTP proxy.'],
  ['dhcp', dhcp, 'Its DHCP server.'],
  [
    'wizardStatus',
    wizardStatus,
    'How far its setup has come. The path of this operation is inferred.',
  ],
] as const) {
  linkOne(settings, name, setting.shape, description, async (_, loaders) =>
    itemRow((await loaders.get(setting.path)).document),
  );
}

linkList(settings, 'timeZones', timeZone.shape, 'The time zones on offer.', async (_, loaders) =>
  timeZonesIn((await loaders.get(TIME_ZONES_PATH)).document),
);
