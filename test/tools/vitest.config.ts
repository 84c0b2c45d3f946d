import { defineConfig } from 'vitest/config';
import root from '../../vitest.config.js';

export default defineConfig({
  ...root,
  test: {
    ...root.test,
    include: ['test/tools/*.test.ts'],
    exclude: [],
    maxWorkers: 1,
    testTimeout: 180_000,
  },
});
