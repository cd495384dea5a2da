/** @module The nodes of one document under each value of one key. */

import { Rows } from '../../xml/tree/tables.js';
import { Texts } from '../../xml/tree/texts.js';
import type { NodeSet } from '../../xpath/model/order.js';
import { EMPTY } from '../../xpath/model/values.js';

/** Most keys are unique, so a value has no list until it has a second node. */
export class KeyIndex {
  readonly values = new Texts();
  /** By value: its only node, or its place among the lists, counted down from -1. */
  private readonly entries = new Rows(1);
  private readonly lists: number[][] = [];

  /** Nodes must come in document order. */
  add(value: number, node: number): void {
    const { entries, lists } = this;
    const entry = entries.get(value, 0);
    if (entry === 0) entries.set(value, 0, node);
    else if (entry > 0) {
      if (entry !== node) entries.set(value, 0, -lists.push([entry, node]));
    } else if (lists[~entry].at(-1) !== node) lists[~entry].push(node);
  }

  nodesOf(value: number): NodeSet {
    const entry = this.entries.get(value, 0);
    return entry === 0 ? EMPTY : entry > 0 ? [entry] : this.lists[~entry];
  }
}
