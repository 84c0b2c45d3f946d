import { CREDENTIAL_KINDS, credentialKind } from '../estate/credentials.js';
import { type ApiCall, route } from '../http/router.js';
import { CREDENTIALS, idOf } from '../lists/collections.js';
import { pageOf } from '../lists/page.js';
import { Refusal } from '../refusal.js';
import { isRow, omit, type Row, rowOf } from '../rows.js';
import type { Reply } from '../wire/reply.js';
import {
  checkName,
  creationStamp,
  deleteRoute,
  requireProperties,
  requireRow,
  swapRow,
  updateStamp,
} from './store.js';

const ROOT = 'asmCredential';

const kindOf = (entry: Row) => credentialKind(rowOf(entry.credential).type);

/** In XML, the `credential` element is named for its kind. */
const xmlForm = (entry: Row): Row => ({
  [kindOf(entry) ?? 'credential']: entry.credential,
  ...omit(entry, 'credential'),
});

const entryReply = (entry: Row, status = 200): Reply => ({
  status,
  content: { root: ROOT, value: entry, xmlValue: xmlForm(entry) },
});

function readCredential({ body }: ApiCall, old: Row = {}): Row {
  if (body.format !== 'xml') throw new Refusal(415, 'Credentials are written as XML.');
  const written = body.row({ root: ROOT, like: xmlForm(old) });
  const kind = CREDENTIAL_KINDS.find((name) => isRow(written[name]));
  if (!kind) throw new Refusal(400, `${ROOT} must hold one of ${CREDENTIAL_KINDS.join(', ')}.`);
  const credential = rowOf(written[kind]);
  return { ...credential, type: credentialKind(credential.type) === kind ? credential.type : kind };
}

export const credentialRoutes = [
  route('GET /Credential', (call) => {
    const type = call.query.get('type');
    const kind = credentialKind(type);
    if (type !== null && !kind) throw new Refusal(400, 'There is no such type of credential.');
    const page = pageOf(call, CREDENTIALS, (entry) => !kind || kindOf(entry) === kind);
    const wrapped = (credentialList: Row[]) => ({ credentialList, totalRecords: page.total });
    return {
      status: 200,
      headers: page.headers,
      content: {
        root: 'credentialList',
        value: wrapped(page.rows),
        xmlValue: wrapped(page.rows.map(xmlForm)),
      },
    };
  }),

  route('GET /Credential/{id}', (call, id) => entryReply(requireRow(call, CREDENTIALS, id))),

  route('POST /Credential', (call) => {
    const written = readCredential(call);
    requireProperties(written, 'username', 'password');
    const entry = {
      credential: { ...written, id: call.appliance.mint.id(), ...creationStamp(call) },
      references: { devices: 0, policies: 0, totalReferences: 0 },
    };
    checkName(call, CREDENTIALS, entry);
    call.appliance.estate.credentials.push(entry);
    return entryReply(entry, 201);
  }),

  route('PUT /Credential/{id}', (call, id) => {
    const old = requireRow(call, CREDENTIALS, id);
    const entry = {
      ...old,
      credential: { ...readCredential(call, old), id, ...updateStamp(call) },
    };
    checkName(call, CREDENTIALS, entry, old);
    return entryReply(swapRow(call, CREDENTIALS, old, entry));
  }),

  deleteRoute(CREDENTIALS, ({ appliance }, entry) => {
    if (appliance.estate.devices.some(({ credId }) => credId === idOf(CREDENTIALS, entry))) {
      throw new Refusal(409, 'Devices still use this credential.');
    }
  }),
];
