// Gives a name to each string that a file repeats often enough for that to pay.

import ts from 'typescript';
import { afterImports, constStatement, walk } from './syntax.js';

const { factory } = ts;
/** The bytes that a minified name takes, and those of its declaration besides the string. */
const [NAME, DECLARATION] = [2, 4];

/** Engines have quick ways for `typeof a === 'string'`, and for a `switch` on literals. */
function isValue(node) {
  const { parent } = node;
  if (!ts.isStringLiteral(node) || parent === undefined || !ts.isExpressionNode(node)) return false;
  if (ts.isCallExpression(parent) && parent.expression.kind === ts.SyntaxKind.ImportKeyword) return false;
  return !ts.isCaseClause(parent) && !(ts.isBinaryExpression(parent) && ts.isTypeOfExpression(parent.left));
}

export const rewriteStrings = (context) => (source) => {
  const counts = new Map();
  walk(source, (node) => isValue(node) && counts.set(node.text, (counts.get(node.text) ?? 0) + 1));
  const pays = (text, count) => (count - 1) * JSON.stringify(text).length > count * NAME + DECLARATION;
  const texts = [...counts.keys()].filter((text) => pays(text, counts.get(text)));
  const nameOf = (text) => factory.createIdentifier(`$${texts.indexOf(text)}_${text.replace(/\W/g, '_').slice(0, 24)}`);

  const visit = (node) =>
    isValue(node) && texts.includes(node.text) ? nameOf(node.text) : ts.visitEachChild(node, visit, context);
  const constants = texts.map((text) => constStatement(nameOf(text), factory.createStringLiteral(text, true)));
  return afterImports(source, ts.visitEachChild(source, visit, context).statements, constants);
};
