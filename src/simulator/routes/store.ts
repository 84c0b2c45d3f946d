import { type ApiCall, type Route, route } from '../http/router.js';
import { type Collection, idOf, readColumn } from '../lists/collections.js';
import { rowsEqualTo } from '../lists/filter.js';
import { filteredRows, pageOf, visibleRows } from '../lists/page.js';
import { Refusal } from '../refusal.js';
import { type Row, removeWhere, textOf } from '../rows.js';
import { listReply, NO_CONTENT, type Reply, valueReply } from '../wire/reply.js';
import type { View } from '../wire/row-cache.js';

// What the operations of all collections have in common.

export function findRow(call: ApiCall, collection: Collection, id: string): Row | undefined {
  if (id === '') return undefined;
  const rows = rowsEqualTo(call.appliance, collection, collection.idProperty, [id]);
  return visibleRows(call, collection, rows)[0];
}

export function requireRow(call: ApiCall, collection: Collection, id: string): Row {
  const row = findRow(call, collection, id);
  if (!row) throw new Refusal(404, `There is no ${collection.name} with that id.`);
  return row;
}

export function requireProperties(row: Row, ...properties: string[]): void {
  const missing = properties.find((property) => textOf(row[property]).trim() === '');
  if (missing) throw new Refusal(400, `${missing} is required.`);
}

export function pageReply(call: ApiCall, collection: Collection, view?: View): Reply {
  const { rows, headers } = pageOf(call, collection);
  return { ...listReply(collection.name, rows, view), headers };
}

export const listRoute = (collection: Collection): Route =>
  route(`GET /${collection.name}`, (call) => pageReply(call, collection));

export const readRoute = (collection: Collection): Route =>
  route(`GET /${collection.name}/{id}`, (call, id) =>
    valueReply(collection.name, requireRow(call, collection, id)),
  );

export const countRoute = (collection: Collection): Route =>
  route(`GET /${collection.name}/count`, (call) =>
    valueReply('count', filteredRows(call, collection).length),
  );

/** Refuses a row without a name, or with that of a row other than the one it replaces. */
export function checkName(call: ApiCall, collection: Collection, row: Row, replaced?: Row): void {
  const { nameProperty } = collection;
  if (!nameProperty) return;
  const nameOf = (of: Row) => textOf(readColumn(collection, of, nameProperty));
  const name = nameOf(row);
  if (replaced && nameOf(replaced) === name) return;
  if (name.trim() === '') throw new Refusal(400, `${nameProperty} is required.`);
  if (call.appliance.behaviour.allowDuplicateNames) return;
  if (call.appliance.estate[collection.list].some((other) => nameOf(other) === name)) {
    throw new Refusal(409, `The name ${name} is already taken.`);
  }
}

export function nextSequenceId({ appliance }: ApiCall, collection: Collection): number {
  const ids = appliance.estate[collection.list].map((row) => Number(idOf(collection, row)) || 0);
  return ids.reduce((highest, id) => Math.max(highest, id), 0) + 1;
}

export const updateStamp = ({ appliance, account }: ApiCall): Row => ({
  updatedDate: appliance.changeDate(),
  updatedBy: account.username,
});

export function creationStamp(call: ApiCall): Row {
  const stamp = updateStamp(call);
  return { createdDate: stamp.updatedDate, createdBy: stamp.updatedBy, ...stamp };
}

export function insertRow(
  call: ApiCall,
  collection: Collection,
  body: Row,
  id: string | number = call.appliance.mint.id(),
): Row {
  checkName(call, collection, body);
  const row = { ...body, [collection.idProperty]: id, ...creationStamp(call) };
  call.appliance.estate[collection.list].push(row);
  return row;
}

export function swapRow({ appliance }: ApiCall, collection: Collection, old: Row, row: Row): Row {
  const rows = appliance.estate[collection.list];
  rows[rows.indexOf(old)] = row;
  return row;
}

/** Stores the body in place of the old row. Only the id is carried over, so a loss shows. */
export function replaceRow(call: ApiCall, collection: Collection, old: Row, body: Row): Row {
  const { idProperty } = collection;
  if (![idOf(collection, old), ''].includes(idOf(collection, body))) {
    throw new Refusal(400, `${idProperty} in the body is not the one in the path.`);
  }
  checkName(call, collection, body, old);
  const stamp = 'updatedDate' in old || 'createdDate' in old ? updateStamp(call) : {};
  return swapRow(call, collection, old, { ...body, [idProperty]: old[idProperty], ...stamp });
}

export function deleteRow({ appliance }: ApiCall, collection: Collection, row: Row): void {
  removeWhere(appliance.estate[collection.list], (other) => other === row);
}

type RowStep = (call: ApiCall, row: Row) => void;

export const replaceRoute = (collection: Collection, after?: RowStep): Route =>
  route(`PUT /${collection.name}/{id}`, (call, id) => {
    const old = requireRow(call, collection, id);
    const row = replaceRow(call, collection, old, call.body.row({ like: old }));
    after?.(call, row);
    return valueReply(collection.name, row);
  });

/** `release` refuses the deletion, or undoes what refers to the row. */
export const deleteRoute = (collection: Collection, release?: RowStep): Route =>
  route(`DELETE /${collection.name}/{id}`, (call, id) => {
    const row = requireRow(call, collection, id);
    release?.(call, row);
    deleteRow(call, collection, row);
    return NO_CONTENT;
  });
