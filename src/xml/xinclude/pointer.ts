/** @module XPointer's shorthand and its `element()` scheme. */

import { type ChildElements, childElementsOf } from '../tree/child-elements.js';
import { elementsById } from '../tree/ids.js';
import { Node } from '../tree/kinds.js';
import type { Tree } from '../tree/tree.js';

/** Finds elements in a tree that no longer changes. It remembers what it learns, since a file may be pointed into often. */
export class Pointers {
  readonly #elementsIn: ChildElements;

  constructor(
    readonly tree: Tree,
    private readonly root: number = Node.Root,
  ) {
    this.#elementsIn = childElementsOf(tree);
  }

  /** The element that the first part that finds one points at, or none. Parts of other schemes are passed over. */
  find(pointer: string): number {
    const parts = pointer.includes('(') ? pointer : `element(${pointer})`;
    for (const [, path] of parts.matchAll(/(?<![^\s)])element\(([^()]+)\)/g)) {
      const [id, ...steps] = path.split('/');
      let node = id === '' ? this.root : (elementsById(this.tree, this.root).get(id) ?? Node.None);
      for (const step of steps) node = this.#elementsIn(node)[Number(step) - 1] ?? Node.None;
      if (node !== Node.None) return node;
    }
    return Node.None;
  }
}

export function pointedAt(tree: Tree, root: number, pointer: string): number {
  return new Pointers(tree, root).find(pointer);
}
