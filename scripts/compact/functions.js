// Makes the functions of a file arrows, which are shorter. They go first, since a declaration is hoisted.

import ts from 'typescript';
import { afterImports, constStatement, contains, isThis, modifier } from './syntax.js';

const { factory, SyntaxKind } = ts;

const fits = (node) =>
  ts.isFunctionDeclaration(node) &&
  node.asteriskToken === undefined &&
  !contains(node, (part) => isThis(part) || (ts.isIdentifier(part) && part.text === 'arguments'));

function arrowOf(node) {
  const arrow = factory.createArrowFunction(
    modifier(node, SyntaxKind.AsyncKeyword),
    undefined,
    node.parameters,
    undefined,
    undefined,
    node.body,
  );
  return ts.setTextRange(constStatement(node.name, arrow, modifier(node, SyntaxKind.ExportKeyword)), node);
}

export const rewriteFunctions = () => (source) => {
  const rest = source.statements.filter((node) => !fits(node));
  return afterImports(source, rest, source.statements.filter(fits).map(arrowOf));
};
