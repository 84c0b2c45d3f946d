import type { AsmClient } from './client.js';
import { pathTo } from './paths.js';
import { chassis } from './resources/chassis.js';
import { templates } from './resources/template.js';
import { answerRow } from './wire/lists.js';
import type { Row } from './wire/value.js';
import { workflowsOf } from './workflows/dialects.js';

// Reads of what is in no list.

export const puppetPath = (certName: string) => pathTo('/ManagedDevice/puppet', certName);
export const sensorLogPath = (id: string) => `${pathTo(chassis.path, id)}/sensorlog`;
export const defaultTemplatePath = (id: string) => pathTo('/ServiceTemplate/device', id);
/** The manual spells it so. */
export const deploymentLogPath = (id: string) => pathTo('/Deployment/asmdeployerogs', id);
export const discoveryResultsPath = (id: string) => pathTo('/DiscoveryRequest/discoveryresult', id);

/** A template as it is read for deployment, which can add parameters. Null where that is the stored one. */
export async function templateAsDeployed(client: AsmClient, id: string): Promise<Row | null> {
  const { deploymentQuery } = await workflowsOf(client);
  if (deploymentQuery.length === 0) return null;
  return answerRow((await client.get(pathTo(templates.path, id), deploymentQuery)).document);
}

export async function matchingServers(
  client: AsmClient,
  templateId: string,
  { deployments, unique }: { deployments: number; unique: boolean },
): Promise<Row> {
  const body = await client.readExactly({
    method: 'GET',
    path: pathTo(templates.path, templateId),
    query: (await workflowsOf(client)).deploymentQuery,
  });
  const path = `/Deployment/filter/${deployments}`;
  const query = [['unique', String(unique)]] as const;
  return answerRow(await client.readExactly({ method: 'POST', path, query, body }));
}
