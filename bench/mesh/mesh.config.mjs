import { defineConfig } from '@graphql-mesh/compose-cli';
import { loadOpenAPISubgraph } from '@omnigraph/openapi';

export const composeConfig = defineConfig({
  subgraphs: [
    {
      sourceHandler: loadOpenAPISubgraph('Asm', {
        source: './openapi.yaml',
        // Only the path is used: signed-fetch.mjs sends every call to the simulator.
        endpoint: 'http://127.0.0.1/Api/V1',
      }),
    },
  ],
  additionalTypeDefs: `
    type Group { key: String, count: Int }
    type DevicePage { totalCount: Int, nodes: [Device] }
    extend type Query {
      devicesWithHealth(health: String!): [Device]
      pageWithHealth(health: String!, first: Int!): DevicePage
      devicesNamed(text: String!, first: Int!): DevicePage
      devicesInChassis(refId: String!): [Device]
      devicesByHealth: [Group]
      serversByModel: [Group]
      largestServers(first: Int!): [Server]
    }
    extend type Deployment { devices: [Device] }
    extend type Device { chassis: Chassis, deployments: [Deployment] }
  `,
});
