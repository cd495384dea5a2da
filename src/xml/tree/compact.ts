/**
 * @module Taking back the room of removed nodes, so that a document that is edited for ever does not grow for ever.
 *
 * The other nodes keep their order but not their numbers, so it is done only when a public call has done its own work.
 */

import { Flag, Kind, Node } from './kinds.js';
import type { Tree } from './tree.js';

/** The first node that may move. Those before it are known by their numbers in the source that was parsed. */
export function firstMovable({ source, places }: Tree): number {
  return Math.max(source?.starts.length ?? 0, places?.lines.length ?? 0, Node.Root + 1);
}

/** A tree's map by node, made on first use. Its keys follow the nodes when they move. */
export function byNode<T>(maps: WeakMap<Tree, Map<number, T>>, tree: Tree): Map<number, T> {
  if (!maps.has(tree)) {
    maps.set(tree, new Map());
    tree.movers.push((to) => moveKeys(maps.get(tree)!, to));
  }
  return maps.get(tree)!;
}

/** Renumbers the keys of a map, and drops those of nodes that are gone. */
function moveKeys<T>(map: Map<number, T>, to: Int32Array): void {
  const entries = [...map];
  map.clear();
  for (const [node, value] of entries) if (to[node] !== Node.None) map.set(to[node], value);
}

/**
 * For when the tree's size has reached its `tidyAt`. It does nothing while few nodes are removed.
 *
 * @param owner Is one more of the tree's movers.
 */
export function compact(tree: Tree, owner: (to: Int32Array) => void): void {
  const { kinds, flags, parents, starts, size, strings } = tree;
  const to = new Int32Array(size);
  const fixed = firstMovable(tree);
  let kept = 1;
  for (let node: number = Node.Root; node < size; node++) {
    if (node < fixed || kinds[kinds[node] === Kind.Namespace ? parents[node] : node] !== Kind.Removed)
      to[node] = kept++;
  }
  if (kept < size * 0.75) {
    for (const mover of [owner, ...tree.movers]) mover(to);
    const links = [parents, tree.firsts, tree.nexts, tree.previouses];
    const values = strings.splice(0);
    for (let node: number = Node.Root; node < size; node++) {
      const place = to[node];
      if (place === Node.None) continue;
      for (const array of links) array[place] = to[array[node]];
      tree.nameIds[place] = tree.nameIds[node];
      tree.ends[place] = tree.ends[node];
      if ((flags[place] = flags[node]) & Flag.Pooled) starts[place] = strings.push(values[starts[node]]) - 1;
      else starts[place] = kinds[node] === Kind.Element ? to[starts[node]] : starts[node];
      kinds[place] = kinds[node];
    }
    moveKeys(tree.givenNames, to);
    moveKeys(tree.dtds, to);
    moveKeys(tree.origins, to);
    tree.touched &&= new Set([...tree.touched].map((node) => to[node]));
    for (const noted of tree.unsettled.splice(0)) {
      const node = to[Math.abs(noted)];
      if (node !== Node.None || noted === Node.None) tree.unsettled.push(noted < 0 ? -node : node);
    }
    tree.size = kept;
    tree.move(kept * 1.5 + 64);
    tree.ordered = false;
    tree.version++;
  }
  tree.tidiedAt = tree.size;
  tree.tidyAt = tree.size * 1.5 + 1024;
}
