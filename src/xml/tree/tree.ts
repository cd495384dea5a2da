/** @module The tree: parallel typed arrays in which a node is an index. Nothing here checks what XML allows. */

import { decodeLatin1, decodeUtf8, zeroed } from '#host';
import type { Origin } from '../../core/resources/policy.js';
import { fail } from '../../core/results/error.js';
import { Result } from '../../core/results/result.js';
import { configuration, overLimit } from '../../core/settings/configuration.js';
import type { XmlDeclaration } from '../parser/declaration.js';
import { collapseSpaces, type Dtd } from '../parser/dtd.js';
import type { Places, Source } from '../source/source.js';
import { viewOf } from '../utf8.js';
import { Flag, isAttribute, isText, Kind, Node } from './kinds.js';
import { type Name, NameTable } from './names.js';
import { Spelling } from './spellings.js';
import { borrow, giveBack } from './spare.js';
import { MOST_SHARED, reserve, reservedAt } from './tables.js';
import type { Texts } from './texts.js';

/** Seven arrays of integers, and two of bytes. */
const NODE_SIZE = 30;
const PAGE_BITS = 13;
const NO_BYTES = /* @__PURE__ */ zeroed(0);

export class Tree {
  kinds!: Uint8Array;
  flags!: Uint8Array;
  /** Numbers in {@link names}. */
  nameIds!: Int32Array;
  parents!: Int32Array;
  firsts!: Int32Array;
  nexts!: Int32Array;
  /** The previous sibling. A first sibling holds the last one, so that appending needs no array of its own. */
  previouses!: Int32Array;
  /** Where a value starts in {@link bytes}, or its index among the strings. For an element, its first attribute. */
  starts!: Int32Array;
  /** Where a value ends. For an element or a document, while {@link ordered}, the index after its last descendant. */
  ends!: Int32Array;

  /** One more than the highest node. */
  size = 1;
  capacity = 0;
  readonly names: NameTable;
  /** The source as UTF-8, with references replaced where they stood, and then slack. Only `hold` sets it. */
  bytes: Uint8Array = NO_BYTES;
  private heldView: DataView | undefined = undefined;
  /** Whether no other tree has these bytes. */
  ownsBytes = false;
  /** Pages of {@link bytes} as strings with one character to a byte, from which ASCII values are cut. */
  private pages: (string | undefined)[] | undefined = undefined;
  strings: string[] = [];

  /** Whether the nodes below each root are numbered in document order, without a stranger between them. */
  ordered = true;
  /** Whether the nodes are XPath's as they stand: no entity references, and no empty or adjacent text. */
  simple = true;
  /** Whether anything was changed after parsing, so that names and declarations may disagree. */
  edited = false;
  /** Whether a changed declaration has moved names to another namespace. */
  rebound = false;
  /** Counts changes, for whatever is derived from the tree and kept. */
  version = 0;
  /** What changes have left for `settle` to see to. `unsettled.ts` says how it is noted. */
  unsettled: number[] = [];
  /** Whether the tree has been settled under a DTD with attribute lists, whose effects a later one must undo. */
  hadAttributeLists = false;
  /** The size after it was last looked at for `compact`, and the size at which it is due again. */
  tidiedAt = 0;
  tidyAt = 1024;
  /** Whatever keeps the numbers of nodes is told their new ones, or none, before `compact` moves them. */
  movers: ((to: Int32Array) => void)[] = [];
  /** The name that a node was given, where it is written, and so is known, by another. */
  private givenNameMap: Map<number, number> | undefined = undefined;

  /** Whether references to external entities were left empty on request, and so are to stay empty. */
  skipsExternalEntities = false;
  declaration: XmlDeclaration | undefined = undefined;
  /** The declarations of each doctype node. */
  private dtdMap: Map<number, Dtd> | undefined = undefined;
  /** Where each document, and each top element of an external entity, came from. */
  private originMap: Map<number, Origin> | undefined = undefined;
  /** The text that was parsed and where the nodes lie in it, if it is to be written faithfully. */
  source: Source | undefined = undefined;
  /** Beside a {@link source}: the nodes whose values are no longer what it says. */
  touched: Set<number> | undefined = undefined;
  places: Places | undefined = undefined;

  /** @param names May be shared, since a table only grows. */
  constructor(capacity = 16, names = new NameTable()) {
    this.names = names;
    this.resize(capacity);
  }

  // A stream makes a tree for each element, and most never need these.
  get givenNames(): Map<number, number> {
    return (this.givenNameMap ??= new Map());
  }

  get dtds(): Map<number, Dtd> {
    return (this.dtdMap ??= new Map<number, Dtd>());
  }

  get origins(): Map<number, Origin> {
    return (this.originMap ??= new Map<number, Origin>());
  }

  get hasDtd(): boolean {
    return this.dtdMap !== undefined && this.dtdMap.size > 0;
  }

  hold(bytes: Uint8Array): void {
    this.bytes = bytes;
    this.heldView = this.pages = undefined;
  }

  get view(): DataView {
    return (this.heldView ??= viewOf(this.bytes));
  }

  share(other: Tree): void {
    this.hold(other.bytes);
    other.ownsBytes = false;
  }

  resize(wanted: number): void {
    const capacity = Math.floor(Math.min(wanted, configuration.limits.nodes + 1));
    if (capacity <= this.size) fail(Result.TooManyNodes, `the document has too many nodes: ${overLimit('nodes')}`);
    const old = this.capacity > 0 ? this.arrays() : undefined;
    const length = capacity * NODE_SIZE;
    const buffer = length > MOST_SHARED ? borrow(length) : reserve(length);
    const at = length > MOST_SHARED ? 0 : reservedAt;
    this.nameIds = new Int32Array(buffer, at, capacity);
    this.parents = new Int32Array(buffer, at + capacity * 4, capacity);
    this.firsts = new Int32Array(buffer, at + capacity * 8, capacity);
    this.nexts = new Int32Array(buffer, at + capacity * 12, capacity);
    this.previouses = new Int32Array(buffer, at + capacity * 16, capacity);
    this.starts = new Int32Array(buffer, at + capacity * 20, capacity);
    this.ends = new Int32Array(buffer, at + capacity * 24, capacity);
    this.kinds = new Uint8Array(buffer, at + capacity * 28, capacity);
    this.flags = new Uint8Array(buffer, at + capacity * 29, capacity);
    if (old) this.arrays().forEach((array, i) => array.set(old[i].subarray(0, this.size)));
    this.capacity = capacity;
  }

  private arrays(): (Int32Array | Uint8Array)[] {
    const { kinds, flags, nameIds, parents, firsts, nexts, previouses, starts, ends } = this;
    return [kinds, flags, nameIds, parents, firsts, nexts, previouses, starts, ends];
  }

  /** A tree whose nodes have the same numbers. It shares what never changes, and the names, which only grow. */
  clone(): Tree {
    const copy = new Tree();
    copy.share(this);
    Object.assign(copy, this);
    copy.hold(this.bytes);
    copy.strings = [...this.strings];
    copy.unsettled = [...this.unsettled];
    copy.movers = [];
    copy.touched &&= new Set(copy.touched);
    copy.givenNameMap = new Map(this.givenNames);
    copy.dtdMap = new Map(this.dtds);
    copy.originMap = new Map(this.origins);
    copy.resize(this.size + 64);
    return copy;
  }

  /** Like {@link resize}, when nothing holds on to the arrays, which can then serve another tree. */
  move(capacity: number): void {
    const { kinds } = this;
    this.resize(capacity);
    giveBack(kinds);
  }

  /** When a tree has been built: gives back room that a guess of its size left unused. */
  trim(): void {
    if (this.capacity > 4096 && this.capacity > this.size * 1.25) this.move(this.size + 64);
  }

  /** Ends the life of a tree that nothing will read again, and passes its memory on to the next. */
  recycle(): void {
    giveBack(this.kinds);
    if (this.ownsBytes) giveBack(this.bytes);
    // Whatever did read it after all must fail, and not find another document.
    this.kinds = this.flags = undefined!;
    this.nameIds = this.parents = this.firsts = this.nexts = this.previouses = this.starts = this.ends = undefined!;
    this.hold(NO_BYTES);
  }

  /** A new node with no parent. It may replace the arrays, so a caller must not hold on to one. */
  create(kind: Kind, nameId = 0): number {
    if (this.size === this.capacity) this.resize(this.size * 1.5 + 64);
    const node = this.size++;
    this.kinds[node] = kind;
    this.nameIds[node] = nameId;
    return node;
  }

  createWithValue(kind: Kind, nameId: number, value: string): number {
    const node = this.create(kind, nameId);
    this.setValue(node, value);
    return node;
  }

  name(node: number): Name {
    return this.names.get(this.nameIds[node]);
  }

  /** The number of the name that a node was parsed or created with. */
  givenName(node: number): number {
    return this.givenNameMap?.get(node) || this.nameIds[node];
  }

  /** The value of an attribute, text, CDATA, comment, instruction, doctype or namespace node. */
  value(node: number): string {
    const flags = this.flags[node];
    if ((flags & (Flag.Pooled | Flag.NonAscii | Flag.Composite)) === 0) {
      const start = this.starts[node];
      const end = this.ends[node];
      const page = start >> PAGE_BITS;
      const first = page << PAGE_BITS;
      const last = first + (1 << PAGE_BITS);
      if (end > last) return decodeLatin1(this.bytes, start, end);
      const pages = (this.pages ??= new Array<string | undefined>((this.bytes.length >> PAGE_BITS) + 1));
      return (pages[page] ??= decodeLatin1(this.bytes, first, last)).slice(start - first, end - first);
    }
    if (flags & (Flag.Pooled | Flag.Composite)) {
      const value = flags & Flag.Composite ? this.textBelow(node) : this.strings[this.starts[node]];
      return flags & Flag.Tokens ? collapseSpaces(value) : value;
    }
    return decodeUtf8(this.bytes, this.starts[node], this.ends[node]);
  }

  /** The number in a table of a node's {@link value}. While it parses, the parser has the bytes. */
  valueIn(texts: Texts, node: number, bytes = this.bytes): number {
    return this.flags[node] & (Flag.Pooled | Flag.Composite)
      ? texts.ofText(this.value(node))
      : texts.ofBytes(bytes, this.starts[node], this.ends[node]);
  }

  setValue(node: number, value: string): void {
    if ((this.flags[node] & Flag.Pooled) === 0) this.starts[node] = this.strings.length;
    this.strings[this.starts[node]] = value;
    this.flags[node] = (this.flags[node] & Flag.ReadOnly) | Flag.Pooled;
  }

  /** All the text and CDATA below a node. */
  textBelow(top: number): string {
    const { kinds } = this;
    const first = this.firsts[top];
    if (kinds[first] === Kind.Text && this.nexts[first] === Node.None) return this.value(first);
    this.checkResolved(top);
    let text = '';
    for (let node = first; node !== Node.None; node = this.following(node, top)) {
      if (isText(kinds[node])) text += this.value(node);
      else if (kinds[node] === Kind.EntityReference) this.checkResolved(node);
    }
    return text;
  }

  /** Whether a node is a reference whose entity is not known. Its {@link value} is then the reason. */
  isUnresolved(node: number): boolean {
    return this.kinds[node] === Kind.EntityReference && (this.flags[node] & Flag.Pooled) !== 0;
  }

  /** Whatever reads text must call this for each reference that it passes, or part of the text could be missing. */
  checkResolved(node: number): void {
    if (this.isUnresolved(node)) fail(Result.ParseError, this.value(node), { file: this.originOf(node).location });
  }

  firstAttribute(node: number): number {
    return this.kinds[node] === Kind.Element ? this.starts[node] : Node.None;
  }

  lastChild(node: number): number {
    return this.previouses[this.firsts[node]];
  }

  previousSibling(node: number): number {
    const previous = this.previouses[node];
    return this.nexts[previous] === node ? previous : Node.None;
  }

  /** A node and those after it under the same parent. */
  siblingsFrom(first: number): number[] {
    const nodes: number[] = [];
    for (let node = first; node !== Node.None; node = this.nexts[node]) nodes.push(node);
    return nodes;
  }

  /** The node after this one in document order that lies below `top`. Attributes are passed over. */
  following(node: number, top: number): number {
    return this.firsts[node] || this.afterSubtree(node, top);
  }

  afterSubtree(node: number, top: number): number {
    for (let at = node; at !== top && at !== Node.None; at = this.parents[at]) {
      if (this.nexts[at] !== Node.None) return this.nexts[at];
    }
    return Node.None;
  }

  rootOf(node: number): number {
    const { parents } = this;
    let root = node;
    while (parents[root] !== Node.None) root = parents[root];
    return root;
  }

  childOfKind(parent: number, kind: Kind): number {
    let child = this.firsts[parent];
    while (child !== Node.None && this.kinds[child] !== kind) child = this.nexts[child];
    return child;
  }

  dtdOf(document: number): Dtd | undefined {
    return this.dtds.get(this.childOfKind(document, Kind.Doctype));
  }

  originOf(node: number): Origin {
    let at = node;
    while (at !== Node.None && !this.origins.has(at)) at = this.parents[at];
    return this.origins.get(at) ?? {};
  }

  /** The attribute with a namespace and local name, or none. */
  attributeNamed(element: number, uri: string, local: string): number {
    for (let attribute = this.firstAttribute(element); attribute !== Node.None; attribute = this.nexts[attribute]) {
      const name = this.name(attribute);
      if (name.local === local && name.uri === uri) return attribute;
    }
    return Node.None;
  }

  attributeValue(element: number, uri: string, local: string): string | undefined {
    const attribute = this.attributeNamed(element, uri, local);
    return attribute === Node.None ? undefined : this.value(attribute);
  }

  /** The value of an element's own `xml:space`. */
  spaceOn(element: number): string | undefined {
    for (let node = this.firstAttribute(element); node !== Node.None; node = this.nexts[node]) {
      if (this.names.uri(this.nameIds[node]) === Spelling.XmlNamespace && this.name(node).local === 'space')
        return this.value(node);
    }
    return undefined;
  }

  /** Makes a node that has no parent the last child. */
  append(parent: number, node: number): void {
    this.appendTo(this.firsts, parent, node);
  }

  appendAttribute(element: number, node: number): void {
    this.appendTo(this.starts, element, node);
  }

  /** Puts a node that has no parent before a child, or last if there is none. */
  insert(parent: number, node: number, before: number): void {
    if (before === Node.None) return this.append(parent, node);
    const { nexts, previouses } = this;
    if (this.firsts[parent] === before) this.firsts[parent] = node;
    else nexts[previouses[before]] = node;
    this.parents[node] = parent;
    previouses[node] = previouses[before];
    previouses[before] = node;
    nexts[node] = before;
  }

  detach(node: number): void {
    const { parents, nexts, previouses } = this;
    const parent = parents[node];
    if (parent === Node.None) return;
    const heads = isAttribute(this.kinds[node]) ? this.starts : this.firsts;
    previouses[nexts[node] || heads[parent]] = previouses[node];
    if (heads[parent] === node) heads[parent] = nexts[node];
    else nexts[previouses[node]] = nexts[node];
    parents[node] = nexts[node] = previouses[node] = Node.None;
  }

  /** Detaches a node and ends the life of it and all below it. Only `compact` takes their room back. */
  remove(top: number): void {
    this.detach(top);
    for (let node = top; node !== Node.None; node = this.following(node, top)) {
      while (this.firstAttribute(node) !== Node.None) this.remove(this.firstAttribute(node));
      if (this.flags[node] & Flag.Pooled) this.strings[this.starts[node]] = '';
      if (this.kinds[node] === Kind.Doctype) this.dtds.delete(node);
      this.givenNameMap?.delete(node);
      this.kinds[node] = Kind.Removed;
      this.nameIds[node] = 0;
    }
  }

  private appendTo(heads: Int32Array, parent: number, node: number): void {
    const { previouses } = this;
    const first = heads[parent];
    this.parents[node] = parent;
    if (first === Node.None) {
      heads[parent] = previouses[node] = node;
    } else {
      const last = previouses[first];
      this.nexts[last] = previouses[first] = node;
      previouses[node] = last;
    }
  }
}
