import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { BUILT } from './test/support/build.js';

export default defineConfig({
  resolve: {
    alias: [
      // Left alone, graphql loads as both ESM and CommonJS, and the two copies reject each other's types.
      { find: /^graphql$/, replacement: 'graphql/index.js' },
      // Node loads and runs the compiled code faster than Vitest does the source.
      { find: /^(\.\.\/)+src\//, replacement: `${BUILT}/` },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/{browser,replicas,nginx,tools}/**'],
    tags: [
      {
        name: 'heavy',
        description:
          'Left to `npm run test:heavy`: child processes, real waits, walks of the whole schema, long property runs and large estates.',
        timeout: 180_000,
      },
    ],
    globalSetup: 'test/support/build.ts',
    server: { deps: { external: [/\/\.cache\/dist\//] } },
    // Many tests wait on a simulator's latency, so two workers pay even on two cores.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // Building the schema takes seconds, so the files of one worker share it.
    isolate: false,
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
