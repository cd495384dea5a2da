// Writes comparisons more shortly where the types leave only one meaning. That is for code whose values have been
// checked, since a program in JavaScript can pass anything.

import ts from 'typescript';
import { alternativesOf } from './syntax.js';

const { factory, SyntaxKind, TypeFlags } = ts;
const LOOSE = new Map([
  [SyntaxKind.EqualsEqualsEqualsToken, SyntaxKind.EqualsEqualsToken],
  [SyntaxKind.ExclamationEqualsEqualsToken, SyntaxKind.ExclamationEqualsToken],
]);

/** `{}` is an object type, but also holds numbers and strings. */
const isObject = (checker, type) =>
  (type.flags & TypeFlags.Object) !== 0 &&
  ![checker.getStringType(), checker.getNumberType()].some((other) => checker.isTypeAssignableTo(other, type));

export function comparisonOf(checker, node, visit) {
  if (!ts.isBinaryExpression(node) || !LOOSE.has(node.operatorToken.kind)) return undefined;
  const { left, right, operatorToken } = node;
  const [ones, others] = [left, right].map((side) => alternativesOf(checker.getTypeAtLocation(side)));

  if (ts.isIdentifier(right) && right.text === 'undefined') {
    if (!ones.every((type) => type.flags & TypeFlags.Undefined || isObject(checker, type))) return undefined;
    const absent = factory.createLogicalNot(visit(left));
    return operatorToken.kind === SyntaxKind.EqualsEqualsEqualsToken ? absent : factory.createLogicalNot(absent);
  }

  if (![...ones, ...others].every(({ flags }) => flags & TypeFlags.NumberLike)) return undefined;
  return factory.createBinaryExpression(visit(left), LOOSE.get(operatorToken.kind), visit(right));
}
