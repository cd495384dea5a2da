/** @module Child elements by their rank, in a tree that no longer changes. */

import { Kind } from './kinds.js';
import type { Tree } from './tree.js';

export type ChildElements = (parent: number) => readonly number[];

/** Each list is remembered, since a long one may be asked for often. */
export function childElementsOf(tree: Tree): ChildElements {
  const lists = new Map<number, number[]>();
  return (parent) => {
    const list =
      lists.get(parent) ?? tree.siblingsFrom(tree.firsts[parent]).filter((node) => tree.kinds[node] === Kind.Element);
    lists.set(parent, list);
    return list;
  };
}
