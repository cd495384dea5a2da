/** @module The indexes behind `key()`, each built when a document is first searched with it (section 12.2). */

import { type Kind } from '../../xml/tree/kinds.js';
import type { Tree } from '../../xml/tree/tree.js';
import { Kinds } from '../../xpath/compiler/node-test.js';
import { stringValueIn } from '../../xpath/model/nodes.js';
import { type NodeSet, toNodeSet } from '../../xpath/model/order.js';
import { isNodeSet, toString, type Value } from '../../xpath/model/values.js';
import { dynamicError } from '../stylesheet/element.js';
import { KeyIndex } from './key-index.js';
import type { KeyDefinition } from './program.js';
import type { Transformation } from './transformation.js';

/** By root. Null while the index is being built. */
const newIndexes = (): Map<number, KeyIndex | null> => new Map();

/** The numbers in an index of the strings that a value stands for. */
function numbersIn({ values }: KeyIndex, value: Value, tree: Tree): number[] {
  return isNodeSet(value)
    ? value.map((node) => stringValueIn(values, tree, node))
    : [values.ofText(toString(value, tree))];
}

function build(definitions: readonly KeyDefinition[], root: number, transformation: Transformation): KeyIndex {
  const { tree, position, size, current } = transformation;
  const index = new KeyIndex();
  transformation.position = transformation.size = 1;
  for (let node = root; node < tree.ends[root]; node++) {
    const kind: Kind = tree.kinds[node];
    if (((Kinds.All >> kind) & 1) === 0) continue;
    for (const { matches, use } of definitions) {
      if (!matches(node, transformation)) continue;
      transformation.current = node;
      for (const value of numbersIn(index, use(node, transformation), tree)) index.add(value, node);
    }
  }
  Object.assign(transformation, { position, size, current });
  index.values.closed = true;
  return index;
}

export function lookUpKey(name: string, value: Value, node: number, transformation: Transformation): NodeSet {
  const { tree, program } = transformation;
  const definitions = program.keys.get(name) ?? dynamicError(`there is no xsl:key named ${name}`);
  const indexes = transformation.keep(definitions, newIndexes);
  const root = tree.rootOf(node);
  if (!indexes.has(root)) indexes.set(root, null).set(root, build(definitions, root, transformation));
  const index = indexes.get(root) ?? dynamicError(`the key ${name} is defined in terms of itself`);
  const values = numbersIn(index, value, tree);
  if (values.length === 1) return index.nodesOf(values[0]);
  return toNodeSet(
    tree,
    [...new Set(values)].flatMap((each) => index.nodesOf(each)),
  );
}
