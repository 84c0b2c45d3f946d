import type { Resource } from '../model/resource.js';
import { addOnModules } from './add-on-module.js';
import { chassis } from './chassis.js';
import { credentials } from './credential.js';
import { deployments } from './deployment.js';
import { devices } from './device.js';
import { deviceGroups } from './device-group.js';
import { discoveries } from './discovery.js';
import { firmwareBundles, firmwareComponents, firmwareRepositories } from './firmware.js';
import { networks } from './network.js';
import { osRepositories } from './os-repository.js';
import { servers } from './server.js';
import { templates } from './template.js';
import { users } from './user.js';

/** Every entity, in the order in which a bare `refId` is looked for. */
export const ENTITIES: readonly Resource[] = [
  devices,
  chassis,
  servers,
  templates,
  deployments,
  networks,
  deviceGroups,
  credentials,
  firmwareRepositories,
  firmwareBundles,
  firmwareComponents,
  osRepositories,
  users,
  addOnModules,
  discoveries,
];
