// Chooses the properties that get short names, and the methods that become functions.

import ts from 'typescript';
import { contains, declarationsOf, isOurs, isPrivate, placeOf, propertiesNamedBy, walk } from './syntax.js';

const namesFrom = (letters) => [...letters, ...[...letters].flatMap((a) => [...letters].map((b) => a + b))];
/** Each family of classes has these for its own fields. */
const FIELD_NAMES = namesFrom('ABCDEFGHIJKLMNOPQRSTUVWXYZ$_');
const SHARED_NAMES = namesFrom('abcdefghijklmnopqrstuvwxyz');

const isSuper = ({ kind }) => kind === ts.SyntaxKind.SuperKeyword;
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
function findUses(checker, sources, flow) {
  const [uses, taken] = [new Map(), new Set()];
  const note = (declaration, ...nodes) => {
    const group = flow.groupOf(declaration);
    if (!uses.has(group)) uses.set(group, []);
    uses.get(group).push(...nodes);
  };
  for (const source of sources) {
    walk(source, (node) => {
      const [declaration] = propertiesNamedBy(checker, node).flatMap(declarationsOf);
      if (declaration !== undefined) note(declaration, node);
      if (ts.isClassLike(node)) for (const member of membersOf(node)) note(member);
      // A parameter that declares a field is renamed with it.
      if (ts.isIdentifier(node) && ts.findAncestor(node, ts.isConstructorDeclaration)) taken.add(node.text);
      // A name that stands only in a literal is the key of a table, and nothing in a table is renamed.
      if (ts.isObjectLiteralElement(node)) return;
      if (isProperty(node) || declaration !== undefined) taken.add((node.propertyName ?? node.name).text);
    });
  }
  return { uses: new Map([...uses].sort(([, a], [, b]) => b.length - a.length)), taken };
}

/** A listed name changes wherever it stands, so no value can lose it on the way from one type to another. */
function nameShared(groups, listed, pool) {
  const names = new Map();
  for (const { members, fixedBy } of groups) {
    const name = members[0].name?.text;
    if (!listed.includes(name) || members.every(ts.isMethodDeclaration)) continue;
    const obstacle = fixedBy ?? members.find((member) => !isProperty(member) || namesFunction(member));
    if (obstacle) throw new Error(`"${name}" is listed to be shortened, but must stay because of ${placeOf(obstacle)}`);
    for (const member of members) names.set(member, pool[listed.indexOf(name)]);
  }
  return names;
}

/** Whether the group is one member of a class of ours, which no other code looks at. */
function isInternal(checker, flow, { members, fixedBy }) {
  const holder = holderOf(members[0]);
  const isPlain = (member) =>
    holderOf(member) === holder &&
    isProperty(member) &&
    ts.isMemberName(member.name) &&
    !(ts.getCombinedModifierFlags(member) & (ts.ModifierFlags.Static | ts.ModifierFlags.Abstract));
  return (
    !fixedBy &&
    ts.isClassDeclaration(holder) &&
    ts.isSourceFile(holder.parent) &&
    members.every(isPlain) &&
    isOurs(rootOf(checker, holder)) &&
    !flow.isOpen(holder)
  );
}

const canLift = ({ members }, nodes) =>
  members.every((one) => ts.isMethodDeclaration(one) && !contains(one, isSuper)) && nodes.every(isPlainCall);

/**
 * Gives `names`, the short name of each property that has one, and `functions`, the name of the function that a method
 * becomes. Both are keyed by declaration.
 */
export function chooseNames(checker, sources, flow, { classes, properties }) {
  const { uses, taken } = findUses(checker, sources, flow);
  const unused = (pool) => pool.filter((name) => !taken.has(name));
  const names = nameShared(uses.keys(), properties, unused(SHARED_NAMES));
  const functions = new Map();

  const canChange = (group) => {
    const [first] = group.members;
    return (
      classes.test(first.getSourceFile().fileName) &&
      isInternal(checker, flow, group) &&
      (!namesFunction(first) || canLift(group, uses.get(group)))
    );
  };
  // Code outside a class cannot use its private names, so they all go or they all stay.
  const isClosed = (holder) => membersOf(holder).some((one) => isPrivate(one) && !canChange(flow.groupOf(one)));

  const pools = new Map();
  for (const { members } of [...uses.keys()].filter(canChange)) {
    const [first] = members;
    const holder = holderOf(first);
    if (names.has(first) || (isClosed(holder) && members.some((one) => contains(one, ts.isPrivateIdentifier))))
      continue;
    const root = rootOf(checker, holder);
    if (!pools.has(root)) pools.set(root, unused(FIELD_NAMES));
    const [chosen, name] = ts.isMethodDeclaration(first)
      ? [functions, `${holder.name.text}$${first.name.text.replace('#', '$')}`]
      : [names, pools.get(root).shift()];
    for (const member of members) chosen.set(member, name);
  }
  return { names, functions };
}
