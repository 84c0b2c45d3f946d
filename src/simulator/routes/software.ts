import { type ApiCall, type Route, route } from '../http/router.js';
import { ADD_ON_MODULES, type Collection, OS_REPOSITORIES } from '../lists/collections.js';
import { Refusal } from '../refusal.js';
import { type Row, textOf } from '../rows.js';
import { listReply, valueReply } from '../wire/reply.js';
import {
  deleteRoute,
  insertRow,
  listRoute,
  readRoute,
  replaceRoute,
  requireProperties,
} from './store.js';

// OS images and add-on modules, and the copying that firmware repositories share with them.

const COPY_STEPS = 2;

/** Nothing is ever fetched. A host under the reserved domain .invalid stands for a dead one. */
const isReachable = (location: unknown): boolean => !/\.invalid\b/.test(textOf(location));

export const connectionRoute = (collection: Collection, property: string): Route =>
  route(`POST /${collection.name}/connection`, ({ body }) => {
    const repository = body.row();
    requireProperties(repository, property);
    if (!isReachable(repository[property])) throw new Refusal(400, 'The path cannot be reached.');
    return { status: 201 };
  });

export function startCopy(
  { appliance }: ApiCall,
  collection: Collection,
  repository: Row,
  location: unknown,
  outcome: (succeeded: boolean) => Row,
): void {
  repository.state = 'copying';
  appliance.jobs.finishAfter(`${collection.name} ${repository.id}`, COPY_STEPS, () => {
    const current = appliance.estate[collection.list].find(({ id }) => id === repository.id);
    if (current) Object.assign(current, outcome(isReachable(location)));
  });
}

const copyImage = (call: ApiCall, image: Row): void =>
  startCopy(call, OS_REPOSITORIES, image, image.sourcePath, (succeeded) => ({
    state: succeeded ? 'available' : 'errors',
  }));

export const softwareRoutes = [
  listRoute(ADD_ON_MODULES),
  readRoute(OS_REPOSITORIES),
  connectionRoute(OS_REPOSITORIES, 'sourcePath'),

  route('POST /AddOnModule', (call) => {
    const body = call.body.row();
    requireProperties(body, 'uploadUrl');
    const module = insertRow(call, ADD_ON_MODULES, { active: true, ...body });
    return valueReply(ADD_ON_MODULES.name, module, 201);
  }),

  route('GET /OSRepository', ({ appliance }) =>
    listReply(OS_REPOSITORIES.name, appliance.estate.osRepositories),
  ),

  route('POST /OSRepository', (call) => {
    const body = call.body.row();
    requireProperties(body, 'imageType', 'sourcePath');
    const razorName = textOf(body.name).toLowerCase().replace(/\s+/g, '-');
    const image = insertRow(call, OS_REPOSITORIES, { razorName, ...body, inUse: false });
    copyImage(call, image);
    return valueReply(OS_REPOSITORIES.name, image, 201);
  }),

  replaceRoute(OS_REPOSITORIES, (call, image) => {
    if (call.query.get('sync') === 'true') copyImage(call, image);
  }),

  deleteRoute(OS_REPOSITORIES, (_, image) => {
    if (image.inUse === true) throw new Refusal(409, 'The image is in use.');
  }),
];
