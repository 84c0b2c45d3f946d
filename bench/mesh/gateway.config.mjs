import { defineConfig, useCustomFetch } from '@graphql-hive/gateway';
import { resolvers } from './resolvers.mjs';
import { signedFetch } from './signed-fetch.mjs';
import { visitResolvers } from './visit-resolvers.mjs';

const isCaching = process.env.RESPONSE_CACHE === 'on';

export const gatewayConfig = defineConfig({
  additionalResolvers: [resolvers, visitResolvers],
  plugins: () => [useCustomFetch(signedFetch)],
  // Live throughput is measured on requests that share nothing.
  inboundInflightRequestDeduplication: isCaching,
  // Nothing is ever invalidated, so Mesh is spared tracking the entities in each answer.
  ...(isCaching && { responseCaching: { session: () => null, ttl: 3_600_000, idFields: [] } }),
});
