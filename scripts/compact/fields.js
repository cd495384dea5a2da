// Makes a constructor's first `this.a = 0;` into the field `a = 0;`, which is shorter. A field whose value comes later
// is not declared, since it would hold `undefined` first, and so be slower to read.

import ts from 'typescript';
import { contains, isThis } from './syntax.js';

const { factory } = ts;

/** The declaration of the field that the compiler has made this statement of. */
function fieldOf(statement) {
  const original = ts.getOriginalNode(statement);
  return ts.isPropertyDeclaration(original) && original.initializer !== undefined ? original : undefined;
}

function withFields(node) {
  const constructor = node.members.find(ts.isConstructorDeclaration);
  const statements = constructor?.body.statements ?? [];
  const initializers = statements.filter(fieldOf);
  // One that looks at the instance must wait for the parameters, a private one is declared already, and all keep their order.
  const waiting = initializers.findIndex(
    ({ expression: { left, right } }) => contains(right, isThis) || !ts.isIdentifier(left.name),
  );
  const moved = waiting < 0 ? initializers : initializers.slice(0, waiting);
  if (moved.length === 0) return node;

  const fields = moved.map(({ expression: { left, right } }) =>
    factory.createPropertyDeclaration(
      undefined,
      left.name,
      undefined,
      undefined,
      right.text === 'undefined' && ts.isIdentifier(right) ? undefined : right,
    ),
  );
  const body = factory.createBlock(
    statements.filter((statement) => !moved.includes(statement)),
    true,
  );
  const wasWritten = ts.getOriginalNode(node).members.some(ts.isConstructorDeclaration);
  const isNeeded = wasWritten || moved.length < initializers.length;
  const members = node.members.flatMap((member) => {
    if (member !== constructor) return member;
    return isNeeded ? factory.updateConstructorDeclaration(member, undefined, member.parameters, body) : [];
  });
  return factory.updateClassDeclaration(node, node.modifiers, node.name, undefined, node.heritageClauses, [
    ...fields,
    ...members,
  ]);
}

export const rewriteFields = () => (source) =>
  factory.updateSourceFile(
    source,
    source.statements.map((node) => (ts.isClassDeclaration(node) ? withFields(node) : node)),
  );
