import type { AsmClient } from '../client.js';
import { pathTo } from '../paths.js';
import { templates } from '../resources/template.js';
import { workflowsOf } from './dialects.js';
import { posting, type Target, Writer } from './writer.js';

/** A copy of a template, not yet sent, and how to post it. */
export async function copyOfTemplate(client: AsmClient, id: string, inputName: string) {
  const { format, value } = await new Writer(client, templates).read(id, inputName);
  const { path, of } = (await workflowsOf(client)).templateCopy;
  return { row: of(value), options: { format, path } };
}

export const publishTemplate = (client: AsmClient, target: Target) =>
  new Writer(client, templates).edit(target, (row) => void Object.assign(row, { draft: false }));

export const refreshComponents = (client: AsmClient, target: Target) =>
  new Writer(client, templates).resend(target, {
    path: pathTo('/ServiceTemplate/components/template', target.id),
  });

export const uploadTemplate = posting(templates, '/ServiceTemplate/upload');
