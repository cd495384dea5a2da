/** @module Entity references whose content is not known. */

import { Kind, Node } from './kinds.js';
import type { Tree } from './tree.js';

/** If a node refers to an entity that is not declared, a message that says so. */
export function undeclaredEntity(tree: Tree, node: number): string | undefined {
  if (tree.kinds[node] !== Kind.EntityReference || tree.firsts[node] !== Node.None) return undefined;
  const { qname } = tree.name(node);
  const dtd = tree.dtdOf(Node.Root);
  if (dtd?.entities.has(qname)) return undefined;
  return `the entity &${qname}; is not declared${dtd?.skipped === undefined ? '' : `: ${dtd.skipped}`}`;
}
