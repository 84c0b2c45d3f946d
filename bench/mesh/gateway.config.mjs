import { defineConfig, useCustomFetch } from '@graphql-hive/gateway';
import { resolvers } from './resolvers.mjs';
import { signedFetch } from './signed-fetch.mjs';

export const gatewayConfig = defineConfig({
  additionalResolvers: resolvers,
  plugins: () => [useCustomFetch(signedFetch)],
  // Throughput is measured on requests that share nothing.
  inboundInflightRequestDeduplication: false,
});
