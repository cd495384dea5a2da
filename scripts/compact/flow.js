// Learns, from the types that stand for each other, which properties must have the same name and which must keep theirs.

import ts from 'typescript';
import { alternativesOf, declarationsOf, isOurs, isPrivate, propertiesOf } from './syntax.js';

const { TypeFlags } = ts;
const UNKNOWN = TypeFlags.Any | TypeFlags.Unknown;

/**
 * A program may look at all that the package exports. What the source itself holds as `unknown` may go to another thread
 * or a file if it is plain data, but an instance of one of its classes only comes back as what it is.
 */
const Depth = { Data: 1, All: 2 };

export const isInstance = (type) => declarationsOf(type.symbol).some((one) => ts.isClassLike(one) && isOurs(one));
const isLibrary = (type) => type.target !== undefined && !declarationsOf(type.symbol).some(isOurs);
const isHidden = (member) =>
  ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private ||
  isPrivate(member) ||
  (ts.isClassLike(member.parent) && ts.getJSDocTags(member).some(({ tagName }) => tagName.text === 'internal'));

function isNew(seen, one, other) {
  if (!seen.has(one)) seen.set(one, new Set());
  return seen.get(one).size < seen.get(one).add(other).size;
}

export class Flow {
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

  join(properties, fixed = false) {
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
  reflect(type, name) {
    for (const property of propertiesOf(this.checker, type))
      if (name === undefined || property.name === name) this.join([property], true);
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
        for (const property of properties) this.join([property], true);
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
  meet(one, other) {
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
    // `NoInfer<T>` is one.
    if (other.flags & TypeFlags.Substitution) return this.meet(one, other.baseType);
    if (one.flags & TypeFlags.Substitution) return this.meet(one.baseType, other);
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
      if (twin !== undefined || indexes.length > 0) this.join([property, twin ?? property], twin === undefined);
      for (const type of twin ? [checker.getTypeOfSymbol(twin)] : indexes.map((index) => index.type))
        this.meet(checker.getTypeOfSymbol(property), type);
    }
    if (one.getStringIndexType() !== undefined) this.reflect(other);
    this.meet(one.getStringIndexType(), other.getStringIndexType());
    this.meet(one.getNumberIndexType(), other.getNumberIndexType());
    for (const signature of this.#signaturesOf(one))
      for (const twin of this.#signaturesOf(other)) this.meetSignatures(signature, twin);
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
    if (ones.length === others.length) return ones.forEach((part, i) => this.meet(part, others[i]));
    const withPairs = (parts) =>
      parts.flatMap((part) => (part && checker.isTupleType(part) ? [part, ...contentsOf(part)] : [part]));
    for (const part of withPairs(ones)) for (const wanted of withPairs(others)) this.meet(part, wanted);
  }

  meetSignatures(one, other) {
    const [result, wanted] = [one.getReturnType(), other.getReturnType()];
    // What `filter` and its like get back, they only test.
    if (!(wanted.flags & TypeFlags.Unknown) || isOurs(other.declaration)) this.meet(result, wanted);
    const count = Math.max(one.parameters.length, other.parameters.length);
    for (let i = 0; i < count; i++) {
      const [given, taken] = [other, one].map((signature) => this.#parameterOf(signature, i));
      this.meet(given, taken);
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
    this.meet(type, parameter.getConstraint());
    if (this.#open.has(parameter)) this.open(type, this.#open.get(parameter));
  }
}
