/** @module From any W3C DOM to our tree. */

import { readLocally } from '../core/resources/readers.js';
import { fail, WebAppSupportError } from '../core/results/error.js';
import { Result } from '../core/results/result.js';
import { isBlank } from '../xml/characters.js';
import { XmlDocument } from '../xml/node.js';
import { parseDocument } from '../xml/parser/parse.js';
import { serialize } from '../xml/serializer/markup.js';
import * as create from '../xml/tree/create.js';
import { Kind, Node } from '../xml/tree/kinds.js';
import type { Tree } from '../xml/tree/tree.js';
import { declarations } from './declarations.js';

/** The members of a W3C DOM node that {@link fromDom} relies on. Every version of xmldom has them, and so has jsdom. */
export interface DomNode {
  readonly nodeType: number;
  readonly nodeName: string;
  readonly nodeValue: string | null;
  readonly parentNode: DomNode | null;
  readonly firstChild: DomNode | null;
  readonly nextSibling: DomNode | null;
}

/** With the members that only some kinds of node have. */
interface AnyNode extends DomNode {
  readonly namespaceURI?: string | null;
  readonly attributes?: ArrayLike<AnyNode & { readonly value: string }> | null;
  readonly data?: string;
  readonly target?: string;
  readonly publicId?: string | null;
  readonly systemId?: string | null;
  readonly internalSubset?: string | null;
}

/**
 * Copies a DOM document, or an element with the namespaces in scope at it, into a new `XmlDocument`.
 *
 * @throws `WebAppSupportError` for any other kind of node, and for content that well-formed XML cannot hold.
 */
export function fromDom(source: DomNode): XmlDocument {
  const isDocument = source?.nodeType === Kind.Document;
  if (!isDocument && source?.nodeType !== Kind.Element) fail(Result.InvalidNode, 'expected a DOM document or element');
  const first: AnyNode | null = isDocument ? source.firstChild : source;
  // xmldom's parser makes an instruction of the XML declaration.
  const declared = first?.nodeType === Kind.Instruction && first.target === 'xml';
  const { declaration = declarations.get(source) } = create.createTree(declared ? `<?xml ${first.data}?>` : '');

  const tree = create.createTree();
  for (let top = declared ? first.nextSibling : first; top; top = isDocument ? top.nextSibling : null) {
    if (top.nodeType !== Kind.Text || !isBlank(dataOf(top))) copyInto(tree, top);
  }
  if (!isDocument) inheritDeclarations(tree, source);
  const parsed = reparsed(tree);
  parsed.declaration = declaration;
  return new XmlDocument(parsed);
}

/** A DOM need not declare the namespaces it uses, nor be well-formed. Writing settles the one and reading the other. */
function reparsed(tree: Tree): Tree {
  const text = serialize(tree, Node.Root).text();
  try {
    return parseDocument(text, { read: readLocally, preserveWhitespace: true, expandEntities: true });
  } catch (error) {
    if (!(error instanceof WebAppSupportError)) throw error;
    fail(Result.InvalidNode, `the DOM is not a well-formed document: ${error.message}`);
  }
}

function copyInto(tree: Tree, top: DomNode): void {
  let parent: number = Node.Root;
  for (let node = top; ; node = node.nextSibling!) {
    // Down to the first node without children. An entity's content takes the place of its reference.
    for (; node.firstChild; node = node.firstChild) {
      if (node.nodeType === Kind.EntityReference) continue;
      const copy = copyOf(tree, node);
      tree.append(parent, copy);
      parent = copy;
    }
    tree.append(parent, copyOf(tree, node));
    while (node !== top && !node.nextSibling) {
      node = node.parentNode ?? fail(Result.InvalidNode, 'a child in the DOM has no parentNode');
      if (node.nodeType !== Kind.EntityReference) parent = tree.parents[parent];
    }
    if (node === top) return;
  }
}

function dataOf(node: AnyNode): string {
  return node.data ?? node.nodeValue ?? '';
}

function copyOf(tree: Tree, node: AnyNode): number {
  const kind: Kind = node.nodeType;
  switch (kind) {
    case Kind.Element: {
      const element = create.createElement(tree, create.checkedName(kind, node.namespaceURI ?? '', node.nodeName));
      for (const attribute of Array.from(node.attributes ?? [])) addAttribute(tree, element, attribute);
      return element;
    }
    case Kind.Text:
    case Kind.Cdata:
    case Kind.Comment:
      return create.createCharacterData(tree, kind, dataOf(node));
    case Kind.Instruction:
      return create.createInstruction(tree, node.target ?? node.nodeName, dataOf(node));
    case Kind.EntityReference:
      return create.createEntityReference(tree, node.nodeName);
    case Kind.Doctype:
      return create.createDoctype(tree, doctypeText(node));
    default:
      fail(Result.InvalidNode, `a DOM node of type ${kind} cannot stand in a document`);
  }
}

function addAttribute(tree: Tree, element: number, from: AnyNode & { readonly value: string }): void {
  const attribute = create.createAttribute(
    tree,
    create.checkedName(Kind.Attribute, from.namespaceURI ?? '', from.nodeName),
  );
  tree.setValue(attribute, create.checkedValue(Kind.Attribute, from.value));
  tree.appendAttribute(element, attribute);
}

/** Text and attribute values can use a prefix that no name does. */
function inheritDeclarations(tree: Tree, source: AnyNode): void {
  const seen = new Set<string>();
  for (let node: AnyNode | null = source; node; node = node.parentNode) {
    for (const attribute of Array.from(node.attributes ?? [])) {
      if (!/^xmlns(:|$)/.test(attribute.nodeName) || seen.has(attribute.nodeName)) continue;
      seen.add(attribute.nodeName);
      if (node !== source) addAttribute(tree, tree.firsts[Node.Root], attribute);
    }
  }
}

function doctypeText({ nodeName, publicId, systemId, internalSubset }: AnyNode): string {
  // xmldom keeps the identifiers with their quotes, and other DOMs without.
  const literal = (id: string): string => (/^(["']).*\1$/s.test(id) ? id : id.includes('"') ? `'${id}'` : `"${id}"`);
  const keyword = publicId ? `PUBLIC ${literal(publicId)}` : 'SYSTEM';
  const external = publicId || systemId ? ` ${keyword} ${literal(systemId ?? '')}` : '';
  return `${nodeName}${external}${internalSubset ? ` [${internalSubset}]` : ''}`;
}
