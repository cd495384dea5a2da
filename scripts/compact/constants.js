// Puts numbers in place of their names.

import ts from 'typescript';

const { factory, SyntaxKind } = ts;

/** The symbol of `Table.Name`, if the table is declared `as const`. */
function entryOf(checker, node) {
  if (!ts.isPropertyAccessExpression(node) || !ts.isIdentifier(node.expression)) return undefined;
  const cast = checker.getTypeAtLocation(node.expression).symbol?.valueDeclaration?.parent;
  const isConstant = cast !== undefined && ts.isAsExpression(cast) && ts.isConstTypeReference(cast.type);
  return isConstant ? checker.getSymbolAtLocation(node.name) : undefined;
}

/** The symbol of a constant where it is read, if its number is short. */
function variableOf(checker, node) {
  if (!ts.isIdentifier(node) || node.parent.name === node || !ts.isExpressionNode(node)) return undefined;
  const symbol = checker.getSymbolAtLocation(node);
  const variable = symbol?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const declaration = variable?.valueDeclaration;
  const isShort =
    declaration &&
    ts.isVariableDeclaration(declaration) &&
    ts.isVarConst(declaration) &&
    declaration.initializer &&
    ts.isNumericLiteral(declaration.initializer) &&
    declaration.initializer.text.length < 6;
  return isShort ? variable : undefined;
}

export function constantOf(checker, node) {
  const entry = entryOf(checker, node) ?? variableOf(checker, node);
  const type = entry && checker.getTypeOfSymbol(entry);
  if (!type?.isNumberLiteral()) return undefined;
  const digits = factory.createNumericLiteral(Math.abs(type.value));
  const literal = type.value < 0 ? factory.createPrefixUnaryExpression(SyntaxKind.MinusToken, digits) : digits;
  return ts.addSyntheticTrailingComment(literal, SyntaxKind.MultiLineCommentTrivia, ` ${node.getText()} `);
}
