/** @module Elements by ID: an attribute that the DTD declares as one, or `xml:id`. */

import { Node } from './kinds.js';
import type { Tree } from './tree.js';

const indexes = new WeakMap<Tree, { version: number; byRoot: Map<number, Map<string, number>> }>();

export function elementsById(tree: Tree, root: number): ReadonlyMap<string, number> {
  if (indexes.get(tree)?.version !== tree.version) indexes.set(tree, { version: tree.version, byRoot: new Map() });
  const { byRoot } = indexes.get(tree)!;
  let index = byRoot.get(root);
  if (index !== undefined) return index;
  byRoot.set(root, (index = new Map<string, number>()));
  const lists = tree.dtdOf(root)?.attributeLists;
  for (let node = root; node !== Node.None; node = tree.following(node, root)) {
    for (let attribute = tree.firstAttribute(node); attribute !== Node.None; attribute = tree.nexts[attribute]) {
      const { qname } = tree.name(attribute);
      if (qname !== 'xml:id' && lists?.get(tree.name(node).qname)?.types.get(qname) !== 'ID') continue;
      const id = tree.value(attribute).trim();
      if (!index.has(id)) index.set(id, node);
    }
  }
  return index;
}
