// Writes dist/lib once more, for bundlers; docs/architecture.md says how it differs.
// With the name of a property as its argument, it only tells what keeps that name from being shortened.

import { analyse, emit } from './compact/compile.js';
import { placeOf, walk } from './compact/syntax.js';

const ENGINES = [
  'core/(platform|resources)',
  'xml/(parser|serializer|settling|source|tree|validation|xinclude)',
  'xpath/(compiler|model|syntax)',
];

const project = analyse('tsconfig.json', {
  entries: /\/src\/(\w+\/)?index\.ts$/,
  classes: /\/src\/(core|host|xml|xpath)\//,
  // None may be the name of something that another thread, a stored file or another library has.
  properties: `uses predicates single positional steps axis primary repeated walked
    reference external declaredExternally notation resumeAt outer mark reading simplify byteOrderMark holder
    maxCacheFileSize maxCacheFiles cacheTimeout configurationVersion checkedAt changedAt`.split(/\s+/),
  // The files that are left out check what a program passes.
  checked: new RegExp(`/src/(${ENGINES.join('|')})/(?!(plain|create|edit|fragment)\\.)`),
});

function explain(name) {
  for (const source of project.sources) {
    walk(source, (node) => {
      const cause = node.name?.text === name && project.flow.groupOf(node).fixedBy;
      if (cause) console.log(`${placeOf(node)} is kept by ${placeOf(cause)}`);
    });
  }
}

if (process.argv.length > 2) explain(process.argv[2]);
else emit(project);
