// Finds the places where a value goes from one type to another, or where names are used as strings.

import ts from 'typescript';
import { Flow, isInstance } from './flow.js';
import { alternativesOf, declarationsOf, isOurs, isPattern, propertiesNamedBy, propertiesOf, walk } from './syntax.js';

const { SyntaxKind } = ts;
const CHOICES = [SyntaxKind.QuestionQuestionToken, SyntaxKind.BarBarToken, SyntaxKind.AmpersandAmpersandToken];

const isChoice = (node) => ts.isBinaryExpression(node) && CHOICES.includes(node.operatorToken.kind);

/** The checker makes up a context of `any` for what is spread or taken apart. */
function hasRealContext(node) {
  const { parent } = node;
  if (ts.isSpreadElement(parent) || ts.isSpreadAssignment(parent) || ts.isForOfStatement(parent)) return false;
  if (ts.isVariableDeclaration(parent)) return parent.type !== undefined;
  if (ts.isBinaryExpression(parent) && ts.isObjectLiteralExpression(parent.left) && isPattern(parent.left))
    return false;
  const passesOn = [
    ts.isArrayLiteralExpression,
    ts.isConditionalExpression,
    ts.isParenthesizedExpression,
    ts.isNonNullExpression,
    ts.isAwaitExpression,
    (one) => ts.isYieldExpression(one) && one.asteriskToken,
    isChoice,
  ];
  return passesOn.some((test) => test(parent)) ? hasRealContext(parent) : true;
}

/** The short names of two classes would clash in one object, and a private name would be copied once it is short. */
function noteCopy(flow, from, to) {
  flow.meet(from, to);
  const isSame = flow.checker.getNonNullableType(from).symbol === to.symbol;
  for (const { name } of alternativesOf(from)
    .filter(isInstance)
    .flatMap((type) => type.getProperties()))
    if (!isSame || name.startsWith('#')) flow.reflect(from, name);
}

function noteSpread(flow, { expression, parent }) {
  const { checker } = flow;
  const from = checker.getTypeAtLocation(expression);
  noteCopy(flow, from, checker.getTypeAtLocation(parent));
  // The type of the literal does not show the keys of a table that is spread into it.
  if (from.getStringIndexType() !== undefined) flow.meet(from, checker.getContextualType(parent));
}

function noteCall(flow, node) {
  const { checker } = flow;
  const signature = checker.getResolvedSignature(node);
  const { declaration } = signature;
  if (declaration === undefined) return;
  const types = (node.arguments ?? []).map((value) => checker.getTypeAtLocation(value));
  if (isOurs(declaration)) {
    // This binds the type parameters, and leads from an overload to its body.
    const bodies = declarationsOf(declaration.symbol).filter((one) => one.body);
    for (const general of [declaration, ...bodies].map((one) => checker.getSignatureFromDeclaration(one)))
      if (general !== signature) flow.meetSignatures(general, signature);
  } else if (node.expression.getText() === 'Object.assign') {
    for (const type of types.slice(1)) noteCopy(flow, type, types[0]);
  } else if (/^(Object|Reflect)\.\w+$/.test(node.expression.getText())) flow.reflect(types[0]);
  else if (/^(JSON\.stringify|structuredClone)$|\.postMessage$/.test(node.expression.getText())) flow.open(types[0]);
}

/** The type that an expression's value is taken as, where nothing declares one. */
function inferredFor(flow, node) {
  const { checker } = flow;
  const { parent } = node;
  if (ts.isConditionalExpression(parent) && parent.condition !== node) return checker.getTypeAtLocation(parent);
  if (isChoice(parent))
    return parent.left === node && parent.operatorToken.kind === SyntaxKind.AmpersandAmpersandToken
      ? undefined
      : checker.getTypeAtLocation(parent);
  if (ts.isArrayLiteralExpression(parent)) {
    const array = checker.getTypeAtLocation(parent);
    return checker.isArrayType(array) ? array.getNumberIndexType() : undefined;
  }
  if (!ts.isReturnStatement(parent)) return undefined;
  const result = checker.getSignatureFromDeclaration(ts.findAncestor(node.parent, ts.isFunctionLike)).getReturnType();
  return checker.getAwaitedType(result);
}

function noteValue(flow, node) {
  const { checker } = flow;
  const type = checker.getTypeAtLocation(node);
  if (hasRealContext(node)) flow.meet(type, checker.getContextualType(node));
  flow.meet(type, inferredFor(flow, node));
}

function note(flow, node) {
  flow.at = node;
  const { checker } = flow;
  const typeOf = (part) => checker.getTypeAtLocation(part);
  const named = propertiesNamedBy(checker, node);
  if (ts.isObjectLiteralExpression(node.parent ?? node) && named.length > 0 && !isPattern(node.parent))
    named.push(...propertiesOf(checker, typeOf(node.parent)).filter(({ name }) => name === named[0].name));
  flow.join(named);

  if (ts.isElementAccessExpression(node)) {
    const key = typeOf(node.argumentExpression);
    if (!checker.isTypeAssignableTo(key, checker.getNumberType())) flow.reflect(typeOf(node.expression));
  } else if (ts.isForInStatement(node)) flow.reflect(typeOf(node.expression));
  else if (ts.isComputedPropertyName(node) && !ts.isClassLike(node.parent.parent))
    flow.reflect(typeOf(node.parent.parent));
  else if (ts.isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.InKeyword)
    flow.reflect(typeOf(node.right), ts.isStringLiteral(node.left) ? node.left.text : undefined);
  else if (ts.isSpreadAssignment(node)) noteSpread(flow, node);
  else if (ts.isCallExpression(node) || ts.isNewExpression(node)) noteCall(flow, node);
  else if (ts.isHeritageClause(node)) {
    for (const base of node.types) flow.meet(typeOf(node.parent), typeOf(base));
  } else if (ts.isTypePredicateNode(node) && node.type !== undefined)
    flow.meet(typeOf(node.parameterName), typeOf(node.type));

  const isLiteralPattern = (ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node)) && isPattern(node);
  if (ts.isExpressionNode(node) && !ts.isLiteralExpression(node) && !isLiteralPattern) noteValue(flow, node);
}

export function followValues(checker, sources, entries) {
  const flow = new Flow(checker);
  for (const entry of entries) {
    for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(entry))) {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      flow.at = symbol.declarations[0];
      if (symbol.flags & ts.SymbolFlags.Value) flow.open(checker.getTypeOfSymbol(symbol));
      if (symbol.flags & ts.SymbolFlags.Type) flow.open(checker.getDeclaredTypeOfSymbol(symbol));
    }
  }
  for (const source of sources) walk(source, (node) => note(flow, node));
  return flow;
}
