import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

const source = join(import.meta.dirname, 'src');

export default defineConfig({
  resolve: {
    alias: [
      { find: '#host', replacement: join(source, 'host/node/index.ts') },
      { find: '#transport', replacement: join(source, 'http/transport/load.ts') },
      { find: /^webappsupport$/, replacement: join(source, 'index.ts') },
      { find: /^webappsupport\/(\w+)$/, replacement: join(source, '$1', 'index.ts') },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/setup.ts'],
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
