import { defineConfig } from 'vitest/config';
import root from '../../vitest.config.js';

export default defineConfig({
  resolve: root.resolve,
  test: {
    include: ['test/browser/**/*.test.ts'],
    globalSetup: [root.test.globalSetup, 'test/browser/build-example.ts'],
    server: root.test.server,
    // Each file runs a browser, a gateway and a simulator.
    fileParallelism: false,
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 15_000 } },
  },
});
