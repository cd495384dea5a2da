// Follows values from type to type, to learn which properties must have the same name, and which must keep theirs.

import ts from 'typescript';
import { alternativesOf, declarationsOf, isOurs, isPattern, propertiesNamedBy, propertiesOf, walk } from './syntax.js';

const { TypeFlags, SyntaxKind } = ts;
const UNKNOWN = TypeFlags.Any | TypeFlags.Unknown;
const CHOICES = [SyntaxKind.QuestionQuestionToken, SyntaxKind.BarBarToken, SyntaxKind.AmpersandAmpersandToken];

/**
 * A program may look at all that the package exports. What the source itself holds as `unknown` may go to another thread
 * or a file if it is plain data, but an instance of one of its classes only comes back as what it is.
 */
const Depth = { Data: 1, All: 2 };

const isInstance = (type) => declarationsOf(type.symbol).some((one) => ts.isClassLike(one) && isOurs(one));
const isChoice = (node) => ts.isBinaryExpression(node) && CHOICES.includes(node.operatorToken.kind);
const isLibrary = (type) => type.target !== undefined && !declarationsOf(type.symbol).some(isOurs);
const isHidden = (member) =>
  ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private ||
  (member.name !== undefined && ts.isPrivateIdentifier(member.name)) ||
  (ts.isClassLike(member.parent) && ts.getJSDocTags(member).some(({ tagName }) => tagName.text === 'internal'));

/** The checker makes up a context of `any` for what is spread or taken apart. */
function hasRealContext(node) {
  const { parent } = node;
  if (ts.isSpreadElement(parent) || ts.isSpreadAssignment(parent)) return false;
  if (ts.isForOfStatement(parent)) return false;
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

function isNew(seen, one, other) {
  if (!seen.has(one)) seen.set(one, new Set());
  return seen.get(one).size < seen.get(one).add(other).size;
}

class Flow {
  /** Each declaration of a property leads to its group: the `members`, and the node that their name is `fixedBy`, if any. */
  #groups = new Map();
  #met = new Map();
  /** The types that have been opened, and how far. */
  #open = new Map();
  /** What each type parameter of ours has stood for. */
  #bindings = new Map();
  /** The node that is being looked at. */
  at;

  constructor(checker) {
    this.checker = checker;
  }

  groupOf(declaration) {
    if (!this.#groups.has(declaration))
      this.#groups.set(declaration, { members: [declaration], fixedBy: isOurs(declaration) ? undefined : declaration });
    return this.#groups.get(declaration);
  }

  isOpen(declaration) {
    return this.#open.has(this.checker.getTypeAtLocation(declaration));
  }

  #join(properties, fixed = false) {
    const groups = new Set(properties.flatMap(declarationsOf).map((declaration) => this.groupOf(declaration)));
    const [largest, ...others] = [...groups].sort((a, b) => b.members.length - a.members.length);
    if (largest === undefined) return;
    for (const member of others.flatMap(({ members }) => members)) {
      largest.members.push(member);
      this.#groups.set(member, largest);
    }
    // A property without a declaration was made of a string, as by `Record`.
    const isFixed = fixed || properties.some((property) => declarationsOf(property).length === 0);
    largest.fixedBy ??= others.find((group) => group.fixedBy)?.fixedBy ?? (isFixed ? this.at : undefined);
  }

  /** The names of its properties are used as strings. */
  #reflect(type, name) {
    for (const property of propertiesOf(this.checker, type))
      if (name === undefined || property.name === name) this.#join([property], true);
    for (const part of alternativesOf(type)) if (part.isTypeParameter()) this.open(part);
  }

  #signaturesOf(type) {
    return [...type.getCallSignatures(), ...type.getConstructSignatures()];
  }

  #partsOf(signature) {
    return [signature.getReturnType(), ...signature.parameters.map((one) => this.checker.getTypeOfSymbol(one))];
  }

  /** A value of this type meets code that we cannot see, so nothing that can be reached from it is renamed. */
  open(whole, depth = Depth.All) {
    const { checker } = this;
    for (const type of alternativesOf(whole)) {
      if (this.#open.get(type) >= depth || (depth === Depth.Data && isInstance(type))) continue;
      this.#open.set(type, depth);
      if (type.isTypeParameter()) {
        for (const bound of [type.getConstraint(), ...(this.#bindings.get(type) ?? [])])
          if (bound) this.open(bound, depth);
      }
      if (!(type.flags & TypeFlags.Object)) continue;
      const inside = type.objectFlags & ts.ObjectFlags.Reference ? [...checker.getTypeArguments(type)] : [];
      if (
        declarationsOf(type.symbol).some(isOurs) ||
        !(type.objectFlags & (ts.ObjectFlags.Reference | ts.ObjectFlags.ClassOrInterface))
      ) {
        const properties = type.getProperties().filter((property) => !declarationsOf(property).some(isHidden));
        for (const property of properties) this.#join([property], true);
        inside.push(
          ...properties.map((property) => checker.getTypeOfSymbol(property)),
          ...checker.getIndexInfosOfType(type).map((index) => index.type),
          ...this.#signaturesOf(type)
            .filter(({ declaration }) => !declaration || !isHidden(declaration))
            .flatMap((one) => this.#partsOf(one)),
        );
      }
      for (const part of inside) this.open(part, depth);
    }
  }

  /** A value of one type is taken as the other. */
  #meet(one, other) {
    if (one === other || !one || !other || !isNew(this.#met, one, other)) return;
    // A variable without a type, such as `let a;`, has an `any` of its own.
    if ([one, other].some((type) => type.flags & TypeFlags.Any && type !== this.checker.getAnyType())) return;
    if ((one.flags | other.flags) & UNKNOWN) return [one, other].forEach((type) => this.open(type, Depth.Data));
    const others = alternativesOf(other);
    for (const part of alternativesOf(one)) {
      if (other.isUnion() && other.types.includes(part)) continue;
      const fitting = others.filter((wanted) => this.checker.isTypeAssignableTo(part, wanted));
      for (const wanted of other.isUnion() && fitting.length > 0 ? fitting : others) this.#meetSingle(part, wanted);
    }
  }

  #meetSingle(one, other) {
    const { checker } = this;
    if (one === other) return;
    if (other.isTypeParameter()) return this.#bind(other, one);
    if (one.isTypeParameter()) return this.#bind(one, other);
    if (!(other.flags & (TypeFlags.Object | TypeFlags.NonPrimitive))) return;
    if (
      isLibrary(one) &&
      isLibrary(other) &&
      checker.getTypeArguments(one).length * checker.getTypeArguments(other).length > 0
    )
      return this.#meetContainers(one, other);

    const wanted = new Map(propertiesOf(checker, other).map((property) => [property.name, property]));
    const indexes = checker.getIndexInfosOfType(other).filter(({ keyType }) => keyType.flags & TypeFlags.String);
    for (const property of propertiesOf(checker, one)) {
      const twin = wanted.get(property.name);
      if (![property, twin].flatMap(declarationsOf).some(isOurs)) continue;
      if (twin !== undefined || indexes.length > 0) this.#join([property, twin ?? property], twin === undefined);
      for (const type of twin ? [checker.getTypeOfSymbol(twin)] : indexes.map((index) => index.type))
        this.#meet(checker.getTypeOfSymbol(property), type);
    }
    if (one.getStringIndexType() !== undefined) this.#reflect(other);
    this.#meet(one.getStringIndexType(), other.getStringIndexType());
    this.#meet(one.getNumberIndexType(), other.getNumberIndexType());
    for (const signature of this.#signaturesOf(one))
      for (const twin of this.#signaturesOf(other)) this.#meetSignatures(signature, twin);
  }

  /** Arrays, maps, promises and the like. Of different ones, anything in the first may be anything in the second. */
  #meetContainers(one, other) {
    const { checker } = this;
    const contentsOf = (type) => {
      const all = checker.getTypeArguments(type).slice(0, type.target.typeParameters?.length ?? 0);
      // An iterator's last two are `any` unless it says otherwise.
      return /Itera|Generator/.test(type.symbol?.name)
        ? all.map((part, i) => (i > 0 && part.flags & UNKNOWN ? undefined : part))
        : all;
    };
    const [ones, others] = [contentsOf(one), contentsOf(other)];
    if (ones.length === others.length) return ones.forEach((part, i) => this.#meet(part, others[i]));
    const withPairs = (parts) =>
      parts.flatMap((part) => (part && checker.isTupleType(part) ? [part, ...contentsOf(part)] : [part]));
    for (const part of withPairs(ones)) for (const wanted of withPairs(others)) this.#meet(part, wanted);
  }

  #meetSignatures(one, other) {
    const [result, wanted] = [one.getReturnType(), other.getReturnType()];
    // What `filter` and its like get back, they only test.
    if (!(wanted.flags & TypeFlags.Unknown) || isOurs(other.declaration)) this.#meet(result, wanted);
    const count = Math.max(one.parameters.length, other.parameters.length);
    for (let i = 0; i < count; i++) {
      const [given, taken] = [other, one].map((signature) => this.#parameterOf(signature, i));
      this.#meet(given, taken);
    }
  }

  #parameterOf(signature, i) {
    const last = signature.parameters.at(-1)?.valueDeclaration;
    return i < signature.parameters.length || last?.dotDotDotToken
      ? signature.getTypeParameterAtPosition(i)
      : undefined;
  }

  #bind(parameter, type) {
    if (!declarationsOf(parameter.symbol).some(isOurs) || !isNew(this.#bindings, parameter, type)) return;
    this.#meet(type, parameter.getConstraint());
    if (this.#open.has(parameter)) this.open(type, this.#open.get(parameter));
  }

  #noteCall(node) {
    const { checker } = this;
    const signature = checker.getResolvedSignature(node);
    const { declaration } = signature;
    if (declaration === undefined) return;
    const types = (node.arguments ?? []).map((value) => checker.getTypeAtLocation(value));
    if (isOurs(declaration)) {
      // This binds the type parameters, and leads from an overload to its body.
      const bodies = declarationsOf(declaration.symbol).filter((one) => one.body);
      for (const general of [declaration, ...bodies].map((one) => checker.getSignatureFromDeclaration(one)))
        if (general !== signature) this.#meetSignatures(general, signature);
    } else if (node.expression.getText() === 'Object.assign') {
      for (const type of types) this.#meet(type, types[0]);
    } else if (/^(Object|Reflect)\.\w+$/.test(node.expression.getText())) this.#reflect(types[0]);
    else if (/^(JSON\.stringify|structuredClone)$|\.postMessage$/.test(node.expression.getText())) this.open(types[0]);
  }

  /** The type that an expression's value is taken as, where nothing declares one. */
  #inferredFor(node) {
    const { checker } = this;
    const { parent } = node;
    if (ts.isConditionalExpression(parent) && parent.condition !== node) return checker.getTypeAtLocation(parent);
    if (isChoice(parent))
      return parent.left === node && parent.operatorToken.kind === SyntaxKind.AmpersandAmpersandToken
        ? undefined
        : checker.getTypeAtLocation(parent);
    if (ts.isSpreadAssignment(parent)) return checker.getTypeAtLocation(parent.parent);
    if (ts.isArrayLiteralExpression(parent)) {
      const array = checker.getTypeAtLocation(parent);
      return checker.isArrayType(array) ? array.getNumberIndexType() : undefined;
    }
    if (!ts.isReturnStatement(parent)) return undefined;
    const result = checker.getSignatureFromDeclaration(ts.findAncestor(node.parent, ts.isFunctionLike)).getReturnType();
    return checker.getAwaitedType(result);
  }

  #noteValue(node) {
    const { checker } = this;
    const type = checker.getTypeAtLocation(node);
    if (hasRealContext(node)) this.#meet(type, checker.getContextualType(node));
    this.#meet(type, this.#inferredFor(node));
  }

  note(node) {
    this.at = node;
    const { checker } = this;
    const typeOf = (part) => checker.getTypeAtLocation(part);
    const named = propertiesNamedBy(checker, node);
    if (ts.isObjectLiteralExpression(node.parent ?? node) && named.length > 0 && !isPattern(node.parent))
      named.push(...propertiesOf(checker, typeOf(node.parent)).filter(({ name }) => name === named[0].name));
    this.#join(named);

    if (ts.isElementAccessExpression(node)) {
      const key = typeOf(node.argumentExpression);
      if (!checker.isTypeAssignableTo(key, checker.getNumberType())) this.#reflect(typeOf(node.expression));
    } else if (ts.isForInStatement(node)) this.#reflect(typeOf(node.expression));
    else if (ts.isComputedPropertyName(node) && !ts.isClassLike(node.parent.parent))
      this.#reflect(typeOf(node.parent.parent));
    else if (ts.isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.InKeyword)
      this.#reflect(typeOf(node.right), ts.isStringLiteral(node.left) ? node.left.text : undefined);
    else if (ts.isCallExpression(node) || ts.isNewExpression(node)) this.#noteCall(node);
    else if (ts.isHeritageClause(node)) {
      for (const base of node.types) this.#meet(typeOf(node.parent), typeOf(base));
    } else if (ts.isTypePredicateNode(node) && node.type !== undefined)
      this.#meet(typeOf(node.parameterName), typeOf(node.type));

    const isLiteralPattern =
      (ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node)) && isPattern(node);
    if (ts.isExpressionNode(node) && !ts.isLiteralExpression(node) && !isLiteralPattern) this.#noteValue(node);
  }
}

/** Gives `groupOf`, for the declaration of a property, and `isOpen`, for that of a class. */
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
  for (const source of sources) walk(source, (node) => flow.note(node));
  return flow;
}
