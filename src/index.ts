export { createGateway, type Gateway, type GatewayOptions } from './server/gateway.js';
export { sdl } from './server/sdl.js';
