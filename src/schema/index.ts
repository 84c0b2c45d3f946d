import { GraphQLDeferDirective, GraphQLStreamDirective } from '@graphql-tools/utils';
import { specifiedDirectives } from 'graphql';
import { builder } from './builder.js';
import { withGuards } from './guards.js';
import './appliance.js';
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
import './search.js';
import './server.js';
import './settings.js';
import './software.js';
import './subscriptions/changes.js';
import './subscriptions/health.js';
import './subscriptions/jobs.js';
import './template.js';
import './user.js';
import './wiring.js';

const directives = [...specifiedDirectives, GraphQLDeferDirective, GraphQLStreamDirective];

export const schema = withGuards(builder.toSchema({ directives }));
