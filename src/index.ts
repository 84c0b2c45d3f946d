export type { Authenticate, Identity } from './engine/access/callers.js';
export type { Answer } from './engine/answers/answers.js';
export type { ReloadResult } from './engine/reload.js';
export { createGateway, type Gateway, type GatewayOptions } from './server/gateway.js';
export { sdl } from './server/sdl.js';
export type { ConfigFile } from './settings/config/form.js';
