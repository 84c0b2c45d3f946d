import type { AsmClient } from '../client.js';
import type { Resource } from '../model/resource.js';
import { osRepositories } from '../resources/os-repository.js';
import type { Row } from '../wire/value.js';
import { type Target, Writer } from './writer.js';

export const testConnection = (client: AsmClient, resource: Resource, source: Row) =>
  new Writer(client, resource).create(source, { path: `${resource.path}/connection`, touched: [] });

export const syncOsRepository = (client: AsmClient, target: Target) =>
  new Writer(client, osRepositories).resend(target, { query: [['sync', 'true']] });
