// Chooses the properties that get short names, and the methods that become functions.

import ts from 'typescript';
import { contains, declarationsOf, propertiesNamedBy, walk } from './syntax.js';

const namesFrom = (letters) => [...letters, ...[...letters].flatMap((a) => [...letters].map((b) => a + b))];
/** Each family of classes has these for its own fields. */
const FIELD_NAMES = namesFrom('ABCDEFGHIJKLMNOPQRSTUVWXYZ$_');
/** One of these stands for the same name everywhere, so objects can be mixed as freely as before. */
const SHARED_NAMES = namesFrom('abcdefghijklmnopqrstuvwxyz');

const isSuper = ({ kind }) => kind === ts.SyntaxKind.SuperKeyword;
const isPrivate = (member) => ts.isPrivateIdentifier(member.name);
const isProperty = (node) =>
  node.name !== undefined &&
  (ts.isClassElement(node) ||
    ts.isTypeElement(node) ||
    ts.isObjectLiteralElement(node) ||
    ts.isParameterPropertyDeclaration(node, node.parent));
const holderOf = (member) => (ts.isParameter(member) ? member.parent.parent : member.parent);

/** A function has the name of its property in a stack trace. */
const namesFunction = (member) =>
  ts.isMethodDeclaration(member) || (member.initializer !== undefined && ts.isFunctionLike(member.initializer));

function isPlainCall(access) {
  const call = access.parent;
  return (
    ts.isCallExpression(call) && call.expression === access && !ts.isOptionalChain(call) && !isSuper(access.expression)
  );
}

function membersOf(holder) {
  const parameters = holder.members.filter(ts.isConstructorDeclaration).flatMap((one) => one.parameters);
  const properties = parameters.filter((parameter) => ts.isParameterPropertyDeclaration(parameter, parameter.parent));
  return [...properties, ...holder.members].filter(({ name }) => name !== undefined && ts.isMemberName(name));
}

/** The class that this one comes from in the end, which may not be ours. */
function rootOf(checker, holder) {
  let type = checker.getTypeAtLocation(holder);
  for (let base; ([base] = checker.getBaseTypes(type.target ?? type)).length > 0;) type = base;
  return type.symbol.valueDeclaration;
}

/** Gives each group of properties with the nodes that name it, the most used first, and every name that is taken. */
function findUses(checker, sources, groupOf) {
  const [uses, taken] = [new Map(), new Set()];
  const note = (declaration, ...nodes) => {
    const group = groupOf(declaration);
    if (!uses.has(group)) uses.set(group, []);
    uses.get(group).push(...nodes);
  };
  for (const source of sources) {
    walk(source, (node) => {
      const [declaration] = propertiesNamedBy(checker, node).flatMap(declarationsOf);
      if (declaration !== undefined) note(declaration, node);
      if (ts.isClassLike(node)) for (const member of membersOf(node)) note(member);
      // A name that stands only in a literal is the key of a table, and nothing in a table is renamed.
      if (ts.isObjectLiteralElement(node)) return;
      if (isProperty(node) || declaration !== undefined) taken.add((node.propertyName ?? node.name).text);
    });
  }
  return { uses: [...uses].sort(([, a], [, b]) => b.length - a.length), taken };
}

/**
 * Gives `names`, the short name of each property that has one, and `functions`, the name of the function that a method
 * becomes. Both are keyed by declaration. Only what is declared in the files that `isWanted` accepts is changed.
 */
export function chooseNames(checker, sources, flow, isWanted) {
  const groupOf = (declaration) => flow.groupOf(declaration);
  const { uses, taken } = findUses(checker, sources, groupOf);
  const [names, functions] = [new Map(), new Map()];

  const isOwn = ({ members }) =>
    members.every((one) => ts.isClassDeclaration(holderOf(one)) && holderOf(one) === holderOf(members[0]));
  /** Other code may look at the instances of a class that is public, or comes from one that is not ours. */
  const isInternal = (holder) =>
    !ts.isClassLike(holder) ||
    (ts.isSourceFile(holder.parent) &&
      sources.includes(rootOf(checker, holder).getSourceFile()) &&
      !flow.isOpen(holder));
  const canChange = (member) =>
    isProperty(member) &&
    ts.isMemberName(member.name) &&
    (isWanted(member.getSourceFile()) || ts.isObjectLiteralExpression(member.parent)) &&
    isInternal(holderOf(member)) &&
    !(ts.getCombinedModifierFlags(member) & (ts.ModifierFlags.Static | ts.ModifierFlags.Abstract));
  const canLift = (group, nodes) =>
    isOwn(group) &&
    group.members.every((one) => ts.isMethodDeclaration(one) && !contains(one, isSuper)) &&
    nodes.every(isPlainCall);

  const free = new Map(
    uses.filter(
      ([group, nodes]) =>
        !group.fixedBy &&
        group.members.every(canChange) &&
        group.members.some((one) => isWanted(one.getSourceFile())) &&
        (!group.members.some(namesFunction) || canLift(group, nodes)),
    ),
  );
  // Code outside a class cannot use its private names, so they all go or they all stay.
  const isClosed = (holder) => membersOf(holder).some((one) => isPrivate(one) && !free.has(groupOf(one)));

  const [pools, shared] = [new Map(), new Map()];
  const takeName = (owner, all) => {
    if (!pools.has(owner))
      pools.set(
        owner,
        all.filter((name) => !taken.has(name)),
      );
    return pools.get(owner).shift();
  };
  for (const group of free.keys()) {
    const [first] = group.members;
    const [holder, { text }] = [holderOf(first), first.name];
    if (isOwn(group) && isClosed(holder) && group.members.some((one) => contains(one, ts.isPrivateIdentifier)))
      continue;
    if (!isOwn(group) && !shared.has(text)) shared.set(text, takeName(shared, SHARED_NAMES));
    const [chosen, name] = ts.isMethodDeclaration(first)
      ? [functions, `${holder.name.text}$${text.replace('#', '$')}`]
      : [names, isOwn(group) ? takeName(rootOf(checker, holder), FIELD_NAMES) : shared.get(text)];
    for (const member of group.members) chosen.set(member, name);
  }
  return { names, functions };
}
