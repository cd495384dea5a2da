// Gives properties their short names, and makes `a.method(b)` into `Class$method(a, b)`.

import { dirname, relative } from 'node:path/posix';
import ts from 'typescript';
import { afterImports, declarationsOf, inPlaceOf, isPrivate, isThis, modifier, propertiesNamedBy } from './syntax.js';

const { factory, SyntaxKind } = ts;
const SELF = 'this$';

function importOf(names, from, source) {
  const path = relative(dirname(source.fileName), from.fileName).replace(/\.ts$/, '.js');
  const specifiers = [...names].map((name) =>
    factory.createImportSpecifier(false, undefined, factory.createIdentifier(name)),
  );
  return factory.createImportDeclaration(
    undefined,
    factory.createImportClause(undefined, undefined, factory.createNamedImports(specifiers)),
    factory.createStringLiteral(path.startsWith('.') ? path : `./${path}`, true),
  );
}

/** A transformer. It lets `simplify` have a try at each node, since that too needs the nodes that were checked. */
export const rewriteMembers =
  (checker, { names, functions }, simplify) =>
  (context) =>
  (source) => {
    const imports = new Map();
    const memberAt = (node) => propertiesNamedBy(checker, node).flatMap(declarationsOf)[0];
    const shortName = (member) => names.has(member) && factory.createIdentifier(names.get(member));
    /** A constructor's parameter that declares a field changes its name with it. */
    const parameterName = (symbol) =>
      symbol?.valueDeclaration?.kind === SyntaxKind.Parameter && shortName(symbol.valueDeclaration);

    function callOf(node, method, visit) {
      const [name, from] = [functions.get(method), method.getSourceFile()];
      if (from !== source) imports.set(from, (imports.get(from) ?? new Set()).add(name));
      const values = [node.expression.expression, ...node.arguments].map(visit);
      return inPlaceOf(node, factory.createCallExpression(factory.createIdentifier(name), undefined, values));
    }

    function functionOf(method) {
      const { parameters, body } = ts.visitEachChild(method, visitOutside, context);
      const exported = isPrivate(method) ? [] : [factory.createModifier(SyntaxKind.ExportKeyword)];
      const declaration = factory.createFunctionDeclaration(
        [...exported, ...modifier(method, SyntaxKind.AsyncKeyword)],
        method.asteriskToken,
        functions.get(method),
        undefined,
        [factory.createParameterDeclaration(undefined, undefined, SELF), ...parameters],
        undefined,
        body,
      );
      return ts.setTextRange(declaration, method);
    }

    function classOf(node) {
      const lifted = node.members.filter((method) => functions.has(method) && method.body !== undefined);
      const rest = ts.visitEachChild(node, (child) => (functions.has(child) ? undefined : visitInside(child)), context);
      return [...lifted.map(functionOf), rest];
    }

    function shorthandOf(node, visit) {
      const [key, value] = [shortName(memberAt(node)), parameterName(checker.getShorthandAssignmentValueSymbol(node))];
      const fallback = node.objectAssignmentInitializer && visit(node.objectAssignmentInitializer);
      const target = value || node.name;
      if (!key && !value) return factory.updateShorthandPropertyAssignment(node, node.name, fallback);
      return factory.createPropertyAssignment(
        key || node.name.text,
        fallback ? factory.createAssignment(target, fallback) : target,
      );
    }

    function nameOf(node) {
      const { parent } = node;
      if (parent.name !== node) return parameterName(checker.getSymbolAtLocation(node));
      return shortName(parent) || (!ts.isBindingElement(parent) && shortName(memberAt(parent)));
    }

    function rewrite(node, visit) {
      if (ts.isCallExpression(node) && functions.has(memberAt(node.expression)))
        return callOf(node, memberAt(node.expression), visit);
      if (ts.isClassDeclaration(node)) return classOf(node);
      if (ts.isShorthandPropertyAssignment(node)) return shorthandOf(node, visit);
      if (ts.isBindingElement(node) && names.has(memberAt(node)))
        return factory.updateBindingElement(
          node,
          undefined,
          shortName(memberAt(node)),
          visit(node.name),
          node.initializer && visit(node.initializer),
        );
      if (ts.isMemberName(node)) return nameOf(node) || simplify(node, visit) || node;
      return simplify(node, visit) ?? ts.visitEachChild(node, visit, context);
    }

    const isType = (node) =>
      ts.isPartOfTypeNode(node) ||
      ts.isInterfaceDeclaration(node) ||
      ts.isImportDeclaration(node) ||
      ts.isExportDeclaration(node);
    const visitInside = (node) => (isType(node) ? node : rewrite(node, visitInside));
    /** For code that is leaving its class. */
    function visitOutside(node) {
      if (isThis(node)) return factory.createIdentifier(SELF);
      const hasOwnThis = isType(node) || ts.isClassLike(node) || (ts.isFunctionLike(node) && !ts.isArrowFunction(node));
      return hasOwnThis ? visitInside(node) : rewrite(node, visitOutside);
    }

    const { statements } = ts.visitEachChild(source, visitInside, context);
    return afterImports(
      source,
      statements,
      [...imports].map(([from, added]) => importOf(added, from, source)),
    );
  };
