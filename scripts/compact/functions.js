// Makes the functions of a file arrows, which are shorter. They go first, since a declaration is hoisted.

import ts from 'typescript';
import { afterImports, contains, isThis, modifier } from './syntax.js';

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
  const variable = factory.createVariableDeclaration(node.name, undefined, undefined, arrow);
  const list = factory.createVariableDeclarationList([variable], ts.NodeFlags.Const);
  return ts.setTextRange(factory.createVariableStatement(modifier(node, SyntaxKind.ExportKeyword), list), node);
}

export const rewriteFunctions = () => (source) => {
  const rest = source.statements.filter((node) => !fits(node));
  return afterImports(source, rest, source.statements.filter(fits).map(arrowOf));
};
