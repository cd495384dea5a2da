/** @module Start tags of a tree that was changed or is written in part: names made to agree with declarations. */

import { fail } from '../../core/error.js';
import { Result } from '../../core/result.js';
import { Kind, Node } from '../tree/kinds.js';
import { namespacesInScope } from '../tree/namespaces.js';
import { Spelling } from '../tree/spellings.js';
import type { Tree } from '../tree/tree.js';
import { NamespaceScope } from './namespace-scope.js';

/** The document cannot be written as well-formed XML. */
export function unwritable(why: string): never {
  fail(Result.InvalidNode, `the document cannot be written: ${why}`);
}

export class TagResolver {
  /** Its declarations for the current tag are first those that the element has, and then those that it lacks. */
  readonly scope: NamespaceScope;
  /** Where those that it lacks start in the scope's list. */
  firstAdded = 0;
  /** The current tag's attributes that are written with another name than they have. */
  private readonly renamed = new Map<number, number>();
  /** For each open element, whether its default namespace is one that elements created without any are to share. */
  private readonly lenient = [false];

  /** @param top The first node written. If it is an element, it declares all that is in scope around it. */
  constructor(
    private readonly tree: Tree,
    private readonly top: number,
  ) {
    this.scope = new NamespaceScope(tree.names);
  }

  /** Makes an element's tag the current one, and returns the number of the name to write. */
  open(element: number): number {
    const { tree, scope } = this;
    const { names } = tree;
    const own = tree.nameIds[element];
    const uri = names.uri(own);
    const isPrefixed = names.prefix(own) !== Spelling.Empty;
    scope.open();
    const setsDefault = this.declare(element);
    // A program that leaves out the namespace and sets xmlns by hand means the names as they will be read.
    let lenient = setsDefault ? uri === Spelling.Empty : this.lenient[this.lenient.length - 1];
    if (!isPrefixed && uri !== Spelling.Empty && uri !== scope.uriOf(Spelling.Empty)) lenient = false;
    this.lenient.push(lenient);

    // A name with a namespace goes first, since it may bind a prefix that one without relies on.
    const takesBinding = uri === Spelling.Empty && (isPrefixed || lenient);
    const name = !takesBinding ? scope.usable(own, false) : isPrefixed ? 0 : this.asBound(own);
    if (element === this.top)
      for (const [prefix, inherited] of namespacesInScope(tree, tree.parents[element]))
        scope.requireText(prefix, inherited);
    if (this.renamed.size > 0) this.renamed.clear();
    if (tree.starts[element] !== Node.None) this.resolveAttributes(element);
    return name || this.asBound(own);
  }

  /** The number of the name to write for an attribute of the current tag. */
  nameOf(attribute: number): number {
    return (this.renamed.size > 0 && this.renamed.get(attribute)) || this.tree.nameIds[attribute];
  }

  close(): void {
    this.scope.close();
    this.lenient.pop();
  }

  /** Takes an element's own declarations, and returns whether one is of the default namespace. */
  private declare(element: number): boolean {
    const { tree, scope } = this;
    const { spellings } = tree.names;
    let setsDefault = false;
    for (let node = tree.starts[element]; node !== Node.None; node = tree.nexts[node]) {
      if (tree.kinds[node] === Kind.Attribute) continue;
      const prefix = spellings.declaredPrefix(tree.names.qname(tree.nameIds[node]));
      const uri = tree.valueIn(spellings, node);
      const fault = spellings.bindingFault(prefix, uri);
      if (fault !== undefined) unwritable(fault);
      scope.declare(prefix, uri);
      setsDefault ||= prefix === Spelling.Empty;
    }
    this.firstAdded = scope.declared.length;
    return setsDefault;
  }

  private resolveAttributes(element: number): void {
    const { tree } = this;
    let anyUnbound = false;
    for (let node = tree.starts[element]; node !== Node.None; node = tree.nexts[node]) {
      if (tree.kinds[node] !== Kind.Attribute) continue;
      const name = this.scope.usable(tree.nameIds[node], true);
      if (name !== tree.nameIds[node]) this.renamed.set(node, name);
      anyUnbound ||= this.isUnbound(name);
    }
    if (!anyUnbound) return;
    const seen = new Set<number>();
    for (const node of tree.siblingsFrom(tree.starts[element])) {
      if (tree.kinds[node] !== Kind.Attribute) continue;
      if (this.isUnbound(this.nameOf(node))) this.renamed.set(node, this.asBound(this.nameOf(node)));
      if (seen.size === seen.add(tree.names.expanded(this.nameOf(node))).size)
        unwritable(`the attribute ${tree.names.get(this.nameOf(node)).qname} is given twice, under two prefixes`);
    }
  }

  private isUnbound(name: number): boolean {
    const { names } = this.tree;
    return names.uri(name) === Spelling.Empty && names.prefix(name) !== Spelling.Empty;
  }

  /** A name that was created without a namespace is in whichever one its prefix has here. */
  private asBound(name: number): number {
    const { names } = this.tree;
    const uri = this.scope.uriOf(names.prefix(name));
    if (uri === Spelling.None) unwritable(`the prefix of ${names.get(name).qname} has no namespace and no declaration`);
    return names.numberOf(names.qname(name), uri);
  }
}
