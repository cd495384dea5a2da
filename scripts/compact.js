// Writes dist/lib once more, for bundlers; docs/architecture.md says how it differs.
// With the name of a property as its argument, it only tells what keeps that name from being shortened.

import { analyse, emit } from './compact/compile.js';
import { walk } from './compact/syntax.js';

const project = analyse('tsconfig.json', {
  entries: /\/src\/(\w+\/)?index\.ts$/,
  shortened: /\/src\/(core|xml|xpath)\//,
  checked: /\/src\/(xml\/(parser|serializer|settling|source|tree|xinclude)|xpath\/(compiler|model|syntax))\//,
});

function placeOf(node) {
  const source = node.getSourceFile();
  return `${source.fileName}:${source.getLineAndCharacterOfPosition(node.getStart()).line + 1}`;
}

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
