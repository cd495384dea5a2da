// Questions about TypeScript's syntax trees that the other files share.

import ts from 'typescript';

export function walk(node, visit) {
  visit(node);
  ts.forEachChild(node, (child) => walk(child, visit));
}

export function contains(node, test) {
  return test(node) || ts.forEachChild(node, (child) => contains(child, test) || undefined) === true;
}

export const isThis = ({ kind }) => kind === ts.SyntaxKind.ThisKeyword;
export const isPrivate = ({ name }) => name !== undefined && ts.isPrivateIdentifier(name);
export const isOurs = (node) => !node.getSourceFile().isDeclarationFile;
export const declarationsOf = (symbol) => symbol?.declarations ?? [];
export const alternativesOf = (type) => (type.isUnionOrIntersection() ? type.types.flatMap(alternativesOf) : [type]);

/** Gives the new node the old one's comments. */
export const inPlaceOf = (old, node) => ts.setOriginalNode(ts.setTextRange(node, old), old);

/** A list of the one modifier, if the node has it. */
export function modifier(node, wanted) {
  return node.modifiers?.some(({ kind }) => kind === wanted) ? [ts.factory.createModifier(wanted)] : [];
}

export function constStatement(name, value, modifiers) {
  const variable = ts.factory.createVariableDeclaration(name, undefined, undefined, value);
  return ts.factory.createVariableStatement(
    modifiers,
    ts.factory.createVariableDeclarationList([variable], ts.NodeFlags.Const),
  );
}

export function afterImports(source, statements, added) {
  const at = statements.findLastIndex(ts.isImportDeclaration) + 1;
  return ts.factory.updateSourceFile(source, statements.toSpliced(at, 0, ...added));
}

/** Whether an object or array literal is a pattern, as in `({ a } = b)`. */
export function isPattern(node) {
  const { parent } = node;
  if (ts.isBinaryExpression(parent))
    return parent.left === node && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  if (ts.isForOfStatement(parent)) return parent.initializer === node;
  return ts.isPropertyAssignment(parent)
    ? isPattern(parent.parent)
    : ts.isArrayLiteralExpression(parent) && isPattern(parent);
}

export function propertiesOf(checker, type) {
  return alternativesOf(type)
    .flatMap((part) => alternativesOf(checker.getApparentType(part)))
    .flatMap((part) => checker.getPropertiesOfType(part));
}

/** The properties that `a.name`, `{ name } = a` or `{ name: value }` stands for; for a union there may be several. */
export function propertiesNamedBy(checker, node) {
  const among = (type, name) => propertiesOf(checker, type).filter((property) => property.name === name.text);
  if (ts.isPropertyAccessExpression(node)) {
    if (ts.isPrivateIdentifier(node.name)) return [checker.getSymbolAtLocation(node.name)];
    return among(checker.getTypeAtLocation(node.expression), node.name);
  }
  if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken)
    return among(checker.getTypeAtLocation(node.parent), node.propertyName ?? node.name);
  if (node.parent === undefined || !ts.isObjectLiteralExpression(node.parent) || node.name === undefined) return [];
  if (!isPattern(node.parent)) return [node.symbol];
  return among(checker.getTypeOfAssignmentPattern(node.parent), node.name);
}

export function placeOf(node) {
  const source = node.getSourceFile();
  return `${source.fileName}:${source.getLineAndCharacterOfPosition(node.getStart()).line + 1}`;
}
