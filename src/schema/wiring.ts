import { component } from '../asm/resources/component.js';
import { devices } from '../asm/resources/device.js';
import {
  portConnection,
  serverWiring,
  storageInterface,
} from '../asm/resources/network-configuration.js';
import { servers } from '../asm/resources/server.js';
import {
  switchesOfWiring,
  switchOfConnection,
  switchOfInterface,
  wiringOfComponent,
  wiringOfServer,
} from '../loaders/joins/wiring.js';
import { linkList, linkOne } from './derive/links.js';

const WIRING = 'For a deployed server, its cables and networks. One call for each.';

linkOne(component, 'wiring', serverWiring, WIRING, wiringOfComponent);
linkOne(servers, 'wiring', serverWiring, WIRING, wiringOfServer);

linkList(
  serverWiring,
  'switches',
  devices,
  'The switches that it names anywhere, each once, if they are in the inventory.',
  switchesOfWiring,
);
linkOne(
  portConnection,
  'switch',
  devices,
  'The switch at its end, if that is in the inventory.',
  switchOfConnection,
);
linkOne(
  storageInterface,
  'switch',
  devices,
  'The switch that it is cabled to, if that is in the inventory.',
  switchOfInterface,
);
