import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.js';

const replacement = fileURLToPath(new URL('warm-gateway.ts', import.meta.url));

/** The graph, paging and write tests again, with every answer from a warm mirror. Those that count calls stay out. */
export default defineConfig({
  resolve: { alias: [...base.resolve.alias, { find: '../support/gateway.js', replacement }] },
  test: {
    ...base.test,
    // These two need a read to fail, and the mirror answers without it.
    testNamePattern: /^(?!.*a failed (link|read-back))/,
    include: [
      'test/graph/{links,every-field}.test.ts',
      'test/paging/{property,changing-lists}.test.ts',
      'test/powerflex/paging.test.ts',
      'test/powerflex/writes.test.ts',
      'test/writes/*.test.ts',
    ],
  },
});
