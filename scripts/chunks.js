// Joins the files that tsc wrote to dist/lib into a few chunks, since Node takes far longer over many files than over few.
// Bundlers get dist/lib itself, which they can shake file by file.

import { readFileSync } from 'node:fs';
import { build } from 'rolldown';
import { shorten } from './shorten.js';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const MODULES = Object.values(exports)
  .map((entry) => /^\.\/dist\/lib\/(.*index)\.js$/.exec(entry.default)?.[1])
  .filter(Boolean);

/** What only the worker thread or a first request loads stays out of the chunks. */
const LATE =
  /\/(host\/node\/serving|validation\/(service|libxml2)|transport\/(?!exchange|orders|load)[\w-]+|pool\/service|worker\/main)\.js$/;

const CHUNKS = {
  core: /\/lib\/(host|core)\//,
  xml: /\/lib\/xml\//,
  xslt: /\/lib\/(xpath|xslt)\//,
  data: /\/lib\/(text|time|merge|json|record)\//,
  regex: /\/lib\/regex\//,
  web: /\/lib\/(http|webpcm|crypto|deflate)\//,
};

function bundle(names, output) {
  return {
    input: Object.fromEntries(names.map((name) => [name, `dist/lib/${name}.js`])),
    platform: 'node',
    resolve: { conditionNames: ['node', 'import'] },
    external: (name) => /^[^#./]/.test(name) && !name.startsWith('dist/'),
    preserveEntrySignatures: 'allow-extension',
    output: {
      minify: false,
      minifyInternalExports: false,
      comments: false,
      codeSplitting: {
        includeDependenciesRecursively: false,
        groups: Object.entries(CHUNKS).map(([name, folders]) => ({
          name,
          test: (file) => folders.test(file) && !LATE.test(file) && !/\/lib\/\w+\/index\.js$/.test(file),
        })),
      },
      ...output,
    },
  };
}

/** There is one set of types. It is marked as CommonJS, which both kinds of module can import. */
const types = {
  name: 'types',
  generateBundle() {
    const emit = (fileName, source) => this.emitFile({ type: 'asset', fileName, source });
    emit('types/package.json', '{ "type": "commonjs" }\n');
    for (const name of [...MODULES, 'worker/main']) {
      emit(`${name}.d.ts`, `export * from '${name === 'index' ? '.' : '..'}/types/${name}.js';\n`);
    }
  },
};

await build([
  {
    ...bundle([...MODULES, 'worker/main', 'cli/main', 'cli/batch/thread'], {
      dir: 'dist',
      chunkFileNames: 'chunks/[name].js',
    }),
    plugins: [types, shorten],
  },
  // For Jest, which cannot require an ES module as Node can.
  bundle(MODULES, {
    dir: 'dist/cjs',
    format: 'cjs',
    entryFileNames: '[name].cjs',
    chunkFileNames: 'chunks/[name].cjs',
    dynamicImportInCjs: false,
  }),
]);
