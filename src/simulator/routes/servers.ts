import { route } from '../http/router.js';
import { COUNTED_SERVERS, SERVERS } from '../lists/collections.js';
import { rowsEqualTo } from '../lists/filter.js';
import { Refusal } from '../refusal.js';
import { valueReply } from '../wire/reply.js';
import { countRoute, listRoute, readRoute } from './store.js';

export const serverRoutes = [
  listRoute(SERVERS),
  readRoute(SERVERS),
  countRoute(COUNTED_SERVERS),

  route('GET /Server/serviceTag/{serviceTag}', ({ appliance }, serviceTag) => {
    const [server] = rowsEqualTo(appliance, SERVERS, 'serviceTag', [serviceTag]);
    if (!server) throw new Refusal(404, 'No server has that service tag.');
    return valueReply(SERVERS.name, server);
  }),
];
