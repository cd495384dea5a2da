// Writes comparisons more shortly where the types leave only one meaning. That is for code whose values have been
// checked, since a program in JavaScript can pass anything.

import ts from 'typescript';
import { alternativesOf, isOurs } from './syntax.js';

const { factory, SyntaxKind, TypeFlags } = ts;
const LOOSE = new Map([
  [SyntaxKind.EqualsEqualsEqualsToken, SyntaxKind.EqualsEqualsToken],
  [SyntaxKind.ExclamationEqualsEqualsToken, SyntaxKind.ExclamationEqualsToken],
]);

/** `{}` is an object type, but also holds numbers and strings. */
const isObject = (checker, type) =>
  (type.flags & TypeFlags.Object) !== 0 &&
  ![checker.getStringType(), checker.getNumberType()].some((other) => checker.isTypeAssignableTo(other, type));

/** Any other number may be `NaN`, or the `undefined` of an index that is out of range. */
function isInteger(checker, node) {
  const inner = ts.skipParentheses(node);
  if (ts.isBinaryExpression(inner)) return inner.operatorToken.kind === SyntaxKind.AmpersandToken;
  if (!ts.isPropertyAccessExpression(inner) || ts.isOptionalChain(inner) || inner.name.text !== 'length') return false;
  return checker.getSymbolAtLocation(inner.name).declarations?.every((one) => !isOurs(one));
}

export function comparisonOf(checker, node, visit) {
  if (!ts.isBinaryExpression(node)) return undefined;
  const { left, right, operatorToken } = node;
  const isCount = operatorToken.kind === SyntaxKind.GreaterThanToken && ts.isPropertyAccessExpression(left);
  if (!LOOSE.has(operatorToken.kind) && !isCount) return undefined;
  const [ones, others] = [left, right].map((side) => alternativesOf(checker.getTypeAtLocation(side)));
  const are = (types, kind) => types.every((type) => type.flags & TypeFlags.Undefined || kind(type));

  const isTruth =
    right.getText() === '0'
      ? isInteger(checker, left)
      : !isCount && right.getText() === 'undefined' && are(ones, (type) => isObject(checker, type));
  if (isTruth) {
    const absent = factory.createLogicalNot(visit(left));
    return operatorToken.kind === SyntaxKind.EqualsEqualsEqualsToken ? absent : factory.createLogicalNot(absent);
  }

  // Against `undefined`, `==` would take `null` too.
  const kinds = right.getText() === 'undefined' || isCount ? [] : [TypeFlags.NumberLike, TypeFlags.StringLike];
  if (!kinds.some((kind) => are([...ones, ...others], ({ flags }) => flags & kind))) return undefined;
  return factory.createBinaryExpression(visit(left), LOOSE.get(operatorToken.kind), visit(right));
}
