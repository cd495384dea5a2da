/** @module Tying a freshly parsed tree to its source, for the options `faithful` and `positions`. */

import { charsetByName } from '../../core/charsets/registry.js';
import { Char } from '../characters.js';
import { Encoding } from '../parser/encoding.js';
import { Flag, Kind, Node } from '../tree/kinds.js';
import { dissolve } from '../tree/transfer.js';
import type { Tree } from '../tree/tree.js';
import type { Places, Spans } from './source.js';
import { findSpans } from './spans.js';

export interface TraceOptions {
  faithful?: boolean;
  positions?: boolean;
  expandEntities?: boolean;
  /** What the bytes were read as, if the parser was told. */
  encoding?: string | number;
}

/** @param tree Was parsed without `expandEntities`, which is made up for here. */
export function traceSource(tree: Tree, data: string | Uint8Array, options: TraceOptions): void {
  const { faithful, positions, expandEntities = true } = options;
  let text, bytes, encoding;
  if (typeof data === 'string') text = data;
  else {
    bytes = new Uint8Array(data);
    encoding = new Encoding(bytes, undefined, { encoding: options.encoding }).name;
    const charset = charsetByName(encoding);
    text = charset ? charset.decodeLoosely(bytes) : new TextDecoder(encoding).decode(bytes);
  }
  const spans = findSpans(tree, text);
  if (positions) tree.places = placesOf(tree, text, spans);
  if (faithful) {
    tree.source = {
      ...spans,
      text,
      bytes,
      encoding,
      tops: new Set(tree.siblingsFrom(tree.firsts[Node.Root])),
      doctype: tree.childOfKind(Node.Root, Kind.Doctype),
    };
    tree.touched = new Set();
  }
  if (expandEntities && !tree.simple) expand(tree, spans, faithful);
}

/** A node without a span, which comes from an entity or is a default, has the place of its parent. */
function placesOf(tree: Tree, text: string, { starts, ends }: Spans): Places {
  const [lines, columns] = [0, 0].map(() => new Int32Array(tree.size).fill(1));
  let [at, line, column] = [starts[Node.Root], 1, 1];
  const place = (node: number): void => {
    for (; at < starts[node]; at++) {
      const unit = text.charCodeAt(at);
      if (unit === Char.LineFeed || (unit === Char.CarriageReturn && text[at + 1] !== '\n')) {
        line++;
        column = 1;
      } else if ((unit & 0xfc00) !== 0xdc00) column++;
    }
    lines[node] = ends[node] > 0 ? line : lines[tree.parents[node]];
    columns[node] = ends[node] > 0 ? column : columns[tree.parents[node]];
  };
  for (let node: number = Node.Root; node !== Node.None; node = tree.following(node, Node.Root)) {
    place(node);
    for (let attribute = tree.firstAttribute(node); attribute !== Node.None; attribute = tree.nexts[attribute])
      place(attribute);
  }
  return { lines, columns };
}

/** @param onlyText Leaves the entities that hold anything else, since their nodes have no bytes that an edit could change. */
function expand(tree: Tree, { ends }: Spans, onlyText = false): void {
  const { kinds, flags, nexts, size } = tree;
  const dtd = tree.dtdOf(Node.Root);
  const isKnown = (node: number): boolean =>
    kinds[node] === Kind.EntityReference &&
    !tree.isUnresolved(node) &&
    !(tree.skipsExternalEntities && dtd!.entity(tree.name(node).qname)!.text === undefined);
  for (let node: number = Node.Root; node < size; node++) {
    if (!onlyText) {
      flags[node] &= ~Flag.ReadOnly;
      if (isKnown(node)) dissolve(tree, node);
    } else if (isKnown(node) && ends[node] > 0) {
      let part = node;
      while (kinds[part] === Kind.Text || isKnown(part)) part = tree.following(part, node);
      const text = part === Node.None ? tree.textBelow(node) : '';
      if (text === '') continue;
      while (tree.firsts[node] !== Node.None) tree.remove(tree.firsts[node]);
      kinds[node] = Kind.Text;
      tree.nameIds[node] = 0;
      tree.setValue(node, text);
    }
  }
  for (let node: number = Node.Root; node < size; node++) {
    for (let next; kinds[node] === Kind.Text && kinds[(next = nexts[node])] === Kind.Text; tree.remove(next)) {
      tree.setValue(node, tree.value(node) + tree.value(next));
      ends[node] = ends[next];
    }
  }
}
