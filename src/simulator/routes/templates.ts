import type { Appliance } from '../appliance.js';
import type { Part } from '../estate/components.js';
import { isServer, isStorage, isVmManager } from '../estate/device.js';
import { assignDevice } from '../estate/members.js';
import { Mint } from '../estate/mint.js';
import { makeTemplate, networksAt } from '../estate/templates.js';
import { type ApiCall, route } from '../http/router.js';
import { DEVICES, TEMPLATES } from '../lists/collections.js';
import { booleanParameter } from '../lists/page.js';
import { isRow, omit, type Row, rowsOf, textOf } from '../rows.js';
import { NO_CONTENT, valueReply } from '../wire/reply.js';
import type { View } from '../wire/row-cache.js';
import {
  deleteRow,
  findRow,
  insertRow,
  pageReply,
  readRoute,
  replaceRow,
  requireRow,
} from './store.js';

export function abridge(template: Row): Row {
  if (!Array.isArray(template.components)) return template;
  const components = template.components.map((item) =>
    isRow(item) ? omit(item, 'resources') : item,
  );
  return { ...template, components };
}

const ABRIDGED: View = { name: 'abridged', of: abridge };

export const wantsFull = ({ appliance, query }: ApiCall): boolean =>
  booleanParameter(query, 'full') && !appliance.behaviour.ignoreFull;

/** A posted template, typed after the stored one that it was read from, if there is one. */
export function readTemplate(call: ApiCall): Row {
  const body = call.body.rowAsSent({ root: TEMPLATES.name });
  const source = findRow(call, TEMPLATES, textOf(body.id));
  return call.body.row({ like: source });
}

function partsFor({ product }: Appliance, device: Row): Part[] {
  if (isServer(device)) return [product === 'asm' ? 'esxi' : 'node'];
  if (isStorage(device)) return ['volume'];
  return isVmManager(device) ? ['cluster'] : [];
}

function defaultTemplate({ appliance }: ApiCall, device: Row): Row {
  // A mint of its own, so that asking twice gives the same answer.
  const seed = [...textOf(device.refId)].reduce((sum, c) => (sum * 31 + c.charCodeAt(0)) | 0, 0);
  const blueprint = {
    name: 'Default',
    category: 'Defaults',
    parts: partsFor(appliance, device),
    draft: true,
  };
  const networks = networksAt(appliance.estate.networks, 0);
  const template = makeTemplate(new Mint(seed, 'lean', appliance.product), blueprint, networks, []);
  for (const component of rowsOf(template.components)) assignDevice(component, device);
  return template;
}

export const templateRoutes = [
  readRoute(TEMPLATES),

  route('GET /ServiceTemplate', (call) =>
    pageReply(call, TEMPLATES, wantsFull(call) ? undefined : ABRIDGED),
  ),

  route('GET /ServiceTemplate/device/{deviceId}', (call, deviceId) =>
    valueReply(TEMPLATES.name, defaultTemplate(call, requireRow(call, DEVICES, deviceId))),
  ),

  route('POST /ServiceTemplate', (call) => {
    const template = insertRow(call, TEMPLATES, { draft: true, ...readTemplate(call) });
    return valueReply(TEMPLATES.name, template, 201);
  }),

  route('POST /ServiceTemplate/upload', (call) => {
    const templateName =
      textOf(call.body.row().templateName) || `Upload ${call.appliance.mint.serviceTag()}`;
    const template = insertRow(call, TEMPLATES, { templateName, draft: true, components: [] });
    return valueReply(TEMPLATES.name, template, 201);
  }),

  ...(['{id}', 'components/template/{id}'] as const).map((path) =>
    route(`PUT /ServiceTemplate/${path}`, (call, id) => {
      const old = requireRow(call, TEMPLATES, id);
      const body = call.body.row({ root: TEMPLATES.name, like: old });
      return valueReply(TEMPLATES.name, replaceRow(call, TEMPLATES, old, body));
    }),
  ),

  route('DELETE /ServiceTemplate/{id}', (call, id) => {
    const template = findRow(call, TEMPLATES, id);
    if (template) deleteRow(call, TEMPLATES, template);
    return NO_CONTENT;
  }),
];
