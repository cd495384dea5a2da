// Compiles a project so that a minifier can make less of it.

import ts from 'typescript';
import { comparisonOf } from './comparisons.js';
import { constantOf } from './constants.js';
import { rewriteFields } from './fields.js';
import { rewriteFunctions } from './functions.js';
import { rewriteMembers } from './members.js';
import { chooseNames } from './names.js';
import { followValues } from './sites.js';
import { rewriteStrings } from './strings.js';
import { isOurs } from './syntax.js';

/** @param project The path of a tsconfig.json. The second parameter is as in settings.js. */
export function analyse(project, { entries, classes, properties, checked }) {
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(project, {}, ts.sys);
  const program = ts.createProgram(fileNames, { ...options, declaration: false, declarationDir: undefined });
  const checker = program.getTypeChecker();
  const sources = fileNames.map((name) => program.getSourceFile(name)).filter(isOurs);
  const flow = followValues(
    checker,
    sources,
    sources.filter(({ fileName }) => entries.test(fileName)),
  );
  const chosen = chooseNames(checker, sources, flow, { classes, properties });
  return { program, checker, sources, flow, chosen, checked };
}

export function emit({ program, checker, sources, chosen, checked }) {
  for (const source of sources) {
    const isChecked = checked.test(source.fileName);
    const simplify = (node, visit) =>
      constantOf(checker, node) ?? (isChecked ? comparisonOf(checker, node, visit) : undefined);
    const transformers = {
      before: [rewriteMembers(checker, chosen, simplify)],
      after: [rewriteFunctions, rewriteFields, ...(isChecked ? [rewriteStrings] : [])],
    };
    const { emitSkipped } = program.emit(source, undefined, undefined, false, transformers);
    if (emitSkipped) throw new Error(`${source.fileName} was not written`);
  }
}
