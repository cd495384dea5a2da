/** @module Start tags: attributes, their defaults and normalisation, and namespaces. */

import { Char } from '../characters.js';
import { Flag, Kind, Node } from '../tree/kinds.js';
import { Spelling, type Spellings } from '../tree/spellings.js';
import { Rows } from '../tree/tables.js';
import { putCodePoint } from '../utf8.js';
import type { Builder } from './builder.js';
import { BYTE_CLASSES, Class } from './byte-classes.js';
import { readCharacterReference } from './character-references.js';
import { type AttributeList, collapseSpaces, type Dtd } from './dtd.js';
import { entityInValue, readEntityName, UNRESOLVED } from './references.js';
import type { Scanner } from './scanner.js';
import { Column, TagNames } from './tag-names.js';

const CLASSES = BYTE_CLASSES;

export class StartTagParser {
  dtd: Dtd | undefined = undefined;
  /** Of the tag just read: the spelling of its name, whether it ends with `/>`, and its `xml:space`. */
  name: number = Spelling.None;
  isEmpty = false;
  space: string | undefined = undefined;
  readonly names: TagNames;
  private readonly spellings: Spellings;
  /** By the spelling of an element's name. Absent when the DTD declares no attributes. */
  attributeLists: Map<number, AttributeList> | undefined = undefined;
  /** The first of the tag's attributes that declare or use a prefix, which must wait until all have been read. */
  private firstWaiting: number = Node.None;
  /** Tells tags apart, which their nodes do not where a stream uses the numbers again. */
  tag = 0;
  /** The element of the tag just read. */
  element: number = Node.None;
  /** By expanded name: the last tag that had it on an attribute with a prefix. */
  readonly #owners = new Rows(1);

  constructor(
    private readonly scanner: Scanner,
    private readonly builder: Builder,
    private readonly unresolved: (name: string) => number,
  ) {
    this.names = new TagNames(scanner, builder.tree.names, (prefix, at) => this.#declareUnbound(prefix, at));
    this.spellings = builder.tree.names.spellings;
  }

  useDtd(dtd: Dtd): void {
    this.dtd = dtd;
    for (const [name, list] of dtd.attributeLists)
      (this.attributeLists ??= new Map<number, AttributeList>()).set(this.spellings.ofText(name), list);
  }

  nextTag(): void {
    this.tag = (this.tag + 1) | 0 || 1;
  }

  /** Reads the tag whose `<` is at the scanner's position, and returns its element, not yet attached. */
  read(): number {
    const { scanner, builder } = this;
    const { tree } = builder;
    const start = scanner.at + 1;
    const name = (this.name = this.names.read(start, this.name, Column.NextElement));
    const element = (this.element = builder.node(Kind.Element, 0));
    this.nextTag();
    const list = this.attributeLists?.get(name);
    this.space = undefined;

    let { bytes, at } = scanner;
    let byte = bytes[at];
    let latest = name;
    while (byte !== Char.Greater) {
      const afterPrevious = at;
      while (CLASSES[byte] & Class.Space) byte = bytes[++at];
      if (byte === Char.Greater || byte === Char.Slash) break;
      if (at === afterPrevious) scanner.expected('a space, ">" or "/>"', at);
      latest = this.names.read(at, latest, Column.NextAttribute);
      this.attribute(element, latest, at, list);
      bytes = scanner.bytes;
      byte = bytes[(at = scanner.at)];
    }
    this.isEmpty = byte === Char.Slash;
    if (byte === Char.Slash && bytes[++at] !== Char.Greater) scanner.expected('">"', at);
    scanner.at = at + 1;

    if (list !== undefined) this.#addDefaults(element, list, start);
    if (this.firstWaiting !== Node.None) this.#applyNamespaces(start);
    const nameId = this.names.resolve(name, start);
    tree.nameIds[element] = nameId;
    return element;
  }

  private attribute(element: number, name: number, start: number, list: AttributeList | undefined): void {
    const { scanner, spellings } = this;
    if (!this.names.claim(name, this.tag)) scanner.fail(`the attribute ${spellings.text(name)} is given twice`, start);
    if (scanner.bytes[scanner.at] !== Char.Equals) {
      scanner.skipSpace();
      if (scanner.bytes[scanner.at] !== Char.Equals)
        scanner.expected(`"=" after the attribute name ${spellings.text(name)}`);
    }
    scanner.at++;
    if (!scanner.atQuote && !(scanner.skipSpace() && scanner.atQuote)) scanner.expected('an attribute value in quotes');
    const node = this.value();
    if (list !== undefined && (list.types.get(spellings.text(name)) ?? 'CDATA') !== 'CDATA') this.#collapse(node);
    this.attach(element, name, node);
  }

  /** An attribute that has to wait for its namespace holds its spelling, negated, in place of a name's number. */
  private attach(element: number, name: number, node: number): void {
    const { tree } = this.builder;
    tree.appendAttribute(element, node);
    if (this.names.prefix(name) === Spelling.Empty) tree.nameIds[node] = this.names.numberIn(name, Spelling.Empty);
    else {
      tree.nameIds[node] = -name;
      this.firstWaiting ||= node;
    }
  }

  private value(): number {
    const { scanner } = this;
    const { bytes } = scanner;
    const quote = bytes[scanner.at];
    const start = scanner.at + 1;
    const at = scanner.runOfValue(start);
    const { seen } = scanner;
    if (bytes[at] !== quote) return this.#restOfValue(start, at, seen);
    scanner.at = at + 1;
    return this.builder.slice(Kind.Attribute, seen & (Flag.NonAscii | Flag.NeedsEscape), start, at);
  }

  /** Goes on from the first byte that is not simply part of the value, moving the rest down as references shrink. */
  #restOfValue(first: number, from: number, seenSoFar: number): number {
    const { scanner } = this;
    let { bytes } = scanner;
    const quote = bytes[first - 1];
    let seen = seenSoFar | Class.NeedsEscape;
    // The value before `start`, once it has had a part that might not fit in the place of its source.
    let before: string | undefined;
    let start = first;
    let end = from;
    let at = from;
    for (let byte = bytes[at]; byte !== quote; byte = bytes[at]) {
      const byteClass = CLASSES[byte];
      const code = byte === Char.Ampersand ? readCharacterReference(scanner, at) : -1;
      if (code >= 0) {
        if (code >= 0x80) seen |= Class.NonAscii;
        end = putCodePoint(bytes, end, code);
        at = scanner.at;
      } else if (byte === Char.Ampersand || byteClass & Class.Forbidden) {
        before = (before ?? '') + scanner.text(start, end) + this.#replacement(at);
        ({ bytes, at } = scanner);
        start = end = at;
      } else {
        if (byte === Char.Less) scanner.fail('an attribute value cannot contain "<"', at);
        seen |= byteClass;
        bytes[end++] = byteClass & Class.Space ? Char.Space : byte;
        at++;
      }
    }
    scanner.at = at + 1;
    if (before !== undefined) return this.#computedValue(before + scanner.text(start, end));
    return this.builder.slice(Kind.Attribute, seen & (Flag.NonAscii | Flag.NeedsEscape), start, end);
  }

  /** Passes over an entity reference or a control character in a value, and returns what it stands for. */
  #replacement(at: number): string {
    const { scanner } = this;
    if (scanner.bytes[at] === Char.Ampersand) {
      const name = readEntityName(scanner, at);
      return name === undefined ? '&' : entityInValue(scanner, this.dtd, name, at);
    }
    if (at === scanner.input.end) scanner.expected('the closing quote of the attribute value', at);
    scanner.repairControl(at);
    scanner.at = at + 1;
    return '\uFFFD';
  }

  /** A reference that cannot be resolved stays a child of the attribute, so that it is not lost. */
  #computedValue(value: string): number {
    const { builder } = this;
    const { tree } = builder;
    const node = builder.node(Kind.Attribute, 0);
    tree.setValue(node, value);
    if (!value.includes(UNRESOLVED)) return node;
    tree.flags[node] |= Flag.Composite;
    tree.ordered = false;
    value.split(UNRESOLVED).forEach((part, index) => {
      if (part === '') return;
      const child = index % 2 === 0 ? builder.node(Kind.Text, 0) : this.unresolved(part);
      if (index % 2 === 0) tree.setValue(child, part);
      tree.append(node, child);
    });
    return node;
  }

  #collapse(node: number): void {
    const { builder } = this;
    if ((builder.tree.flags[node] & Flag.Composite) === 0)
      builder.tree.setValue(node, collapseSpaces(builder.value(node)));
  }

  #addDefaults(element: number, list: AttributeList, at: number): void {
    for (const { name: qname, value } of list.defaults) {
      const name = this.names.named(qname, at);
      if (!this.names.claim(name, this.tag)) continue;
      this.scanner.spend(qname.length + value.length);
      this.attach(element, name, this.#computedValue(value));
    }
  }

  #applyNamespaces(at: number): void {
    const { builder, names, spellings, firstWaiting } = this;
    const { tree } = builder;
    let { nameIds, nexts } = tree;
    this.firstWaiting = Node.None;
    let prefixed = 0;
    for (let node = firstWaiting; node !== Node.None; node = nexts[node]) {
      if (nameIds[node] > 0) continue;
      if (names.prefix(-nameIds[node]) === Spelling.Xmlns) this.#declare(-nameIds[node], node, at);
      else prefixed++;
    }
    for (let node = firstWaiting; prefixed > 0 && node !== Node.None; node = nexts[node]) {
      const name = -nameIds[node];
      if (name < 0) continue;
      const nameId = names.resolve(name, at);
      // Recovering an unbound prefix adds a node, which may move the arrays.
      ({ nameIds, nexts } = tree);
      nameIds[node] = nameId;
      if (names.prefix(name) === Spelling.Xml && spellings.text(name) === 'xml:space') this.space = builder.value(node);
      if (prefixed === 1) return;
      const expanded = tree.names.expanded(nameIds[node]);
      if (this.#owners.get(expanded, 0) === this.tag)
        this.scanner.fail(`the attribute ${spellings.text(name)} is given twice, under two prefixes`, at);
      this.#owners.set(expanded, 0, this.tag);
    }
  }

  /** A namespace of its own keeps the name apart from all others, and the document well-formed when it is written. */
  #declareUnbound(prefix: string, at: number): void {
    const node = this.#computedValue(`urn:undeclared:${encodeURIComponent(prefix)}`);
    this.builder.tree.appendAttribute(this.element, node);
    this.#declare(this.names.named(`xmlns:${prefix}`, at), node, at);
  }

  #declare(name: number, node: number, at: number): void {
    const { names, spellings, scanner } = this;
    const { tree } = this.builder;
    const prefix = spellings.declaredPrefix(name);
    for (let part = tree.firsts[node]; part !== Node.None; part = tree.nexts[part])
      if (tree.isUnresolved(part)) scanner.fail(`the namespace is not known, since ${tree.value(part)}`, at);
    const uri = names.declaredBy(name, tree, node);
    const fault = spellings.bindingFault(prefix, uri);
    if (fault !== undefined) scanner.fail(fault, at);
    if (uri !== names.uriOf(prefix)) names.bind(prefix, uri);
    tree.kinds[node] = Kind.Declaration;
    tree.nameIds[node] = names.numberIn(name, Spelling.XmlnsNamespace);
  }
}
