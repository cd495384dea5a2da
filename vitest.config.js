import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

function project(name, folder, extension, include) {
  const file = (path) => join(import.meta.dirname, folder, `${path}.${extension}`);
  return {
    resolve: {
      alias: [
        { find: '#host', replacement: file('host/node/index') },
        { find: '#transport', replacement: file('http/transport/load') },
        { find: /^webappsupport$/, replacement: file('index') },
        { find: /^webappsupport\/(\w+)$/, replacement: file('$1/index') },
      ],
    },
    test: { name, include, setupFiles: ['test/setup.ts'], testTimeout: 60_000, hookTimeout: 120_000 },
  };
}

/** These load the package in another process, by themselves. */
const ELSEWHERE = /^(browser|cli|package|platforms)\b/;

const testsOfExports = readdirSync(join(import.meta.dirname, 'test'), { recursive: true })
  .filter((name) => name.endsWith('.test.ts') && !ELSEWHERE.test(name) && !name.includes('node_modules'))
  .map((name) => join('test', name))
  .filter((name) => !readFileSync(join(import.meta.dirname, name), 'utf8').includes('/src/'));

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      project('source', 'src', 'ts', ['test/**/*.test.ts']),
      // What bundlers get has been through scripts/compact.js, so it has to pass the tests too.
      project('compact', 'dist/lib', 'js', testsOfExports),
    ],
  },
});
