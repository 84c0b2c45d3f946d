import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Left alone, graphql loads as both ESM and CommonJS, and the two copies reject each other's types.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/{browser,replicas,nginx,tools}/**'],
    globalSetup: 'test/support/build.ts',
    // Many tests wait on a simulator's latency, so two workers pay even on two cores.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // Building the schema takes seconds, so the files of one worker share it.
    isolate: false,
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
