// Writes dist/lib once more, for bundlers; docs/architecture.md says how it differs.
// With the name of a property as its argument, it only tells what keeps that name from being shortened.

import { analyse, emit } from './compact/compile.js';
import { SETTINGS } from './compact/settings.js';
import { placeOf, walk } from './compact/syntax.js';

const project = analyse('tsconfig.json', SETTINGS);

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
