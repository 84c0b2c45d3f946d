import { type Route, route } from '../http/router.js';
import { Refusal } from '../refusal.js';
import type { Estate } from '../types.js';
import { listReply, NO_CONTENT, valueReply } from '../wire/reply.js';

type Setting = Exclude<keyof Estate['settings'], 'timeZones'>;

const readRoute = (path: string, setting: Setting, root: string): Route =>
  route(`GET /${path}`, ({ appliance }) => valueReply(root, appliance.estate.settings[setting]));

const settingRoutes = (path: string, setting: Setting, root: string): Route[] => [
  readRoute(path, setting, root),
  route(`PUT /${path}`, ({ appliance, body }) => {
    const { settings } = appliance.estate;
    settings[setting] = body.row({ like: settings[setting] });
    return NO_CONTENT;
  }),
];

export const settingsRoutes = [
  ...settingRoutes('NTP', 'ntp', 'ntpSettings'),
  ...settingRoutes('Proxy', 'proxy', 'proxySettings'),
  ...settingRoutes('DHCP', 'dhcp', 'dhcpSettings'),
  ...settingRoutes('WizardStatus', 'wizardStatus', 'wizardStatus'),
  readRoute('Timezone', 'timeZone', 'timeZone'),

  route('DELETE /NTP', ({ appliance }) => {
    appliance.estate.settings.ntp = { preferredNTPServer: null, secondaryNTPServer: null };
    return NO_CONTENT;
  }),

  route('GET /Timezone/all', ({ appliance }) =>
    listReply('timeZone', appliance.estate.settings.timeZones),
  ),

  route('PUT /Timezone', ({ appliance, body }) => {
    const { settings } = appliance.estate;
    const zone = body.row({ like: settings.timeZone });
    const offered = settings.timeZones.find(({ iD }) => iD === zone.iD);
    if (!offered) throw new Refusal(400, 'That time zone is not on offer.');
    // Where the rows have no iD, they are in a shape that we cannot match up.
    settings.timeZone = zone.iD === undefined ? zone : { ...zone, ...offered };
    return { status: 200 };
  }),
];
