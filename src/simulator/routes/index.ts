import type { Route } from '../http/router.js';
import { chassisRoutes } from './chassis.js';
import { credentialRoutes } from './credentials.js';
import { deploymentRoutes } from './deployments.js';
import { deviceRoutes } from './devices.js';
import { discoveryRoutes } from './discovery.js';
import { firmwareRoutes } from './firmware.js';
import { groupRoutes } from './groups.js';
import { networkRoutes } from './networks.js';
import { serverRoutes } from './servers.js';
import { settingsRoutes } from './settings.js';
import { softwareRoutes } from './software.js';
import { templateRoutes } from './templates.js';
import { userRoutes } from './users.js';

export const routes: Route[] = [
  ...chassisRoutes,
  ...credentialRoutes,
  ...deploymentRoutes,
  ...deviceRoutes,
  ...discoveryRoutes,
  ...firmwareRoutes,
  ...groupRoutes,
  ...networkRoutes,
  ...serverRoutes,
  ...settingsRoutes,
  ...softwareRoutes,
  ...templateRoutes,
  ...userRoutes,
];
