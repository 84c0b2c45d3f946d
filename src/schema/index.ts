import { builder } from './builder.js';
import './chassis.js';
import './component.js';
import './credential.js';
import './deployment.js';
import './device.js';
import './device-group.js';
import './discovery.js';
import './firmware.js';
import './mutations/index.js';
import './network.js';
import './server.js';
import './settings.js';
import './software.js';
import './subscriptions.js';
import './template.js';
import './user.js';

export const schema = builder.toSchema();
