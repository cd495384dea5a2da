/** @module Parsing markup as if it stood inside a node. */

import { readLocally } from '../../core/resources/readers.js';
import { fail, WebAppSupportError } from '../../core/results/error.js';
import { Result } from '../../core/results/result.js';
import { isBlank } from '../characters.js';
import { Dtd } from '../parser/dtd.js';
import { parseDocument } from '../parser/parse.js';
import { Kind, Node } from './kinds.js';
import { declarationsInScope } from './namespaces.js';
import type { Tree } from './tree.js';

/** Returns a document whose element holds the nodes. `tree` must be settled. */
export function parseFragment(tree: Tree, parent: number, markup: string): Tree {
  if (typeof markup !== 'string') fail(Result.InvalidSource, 'expected a string');
  const isDocument = tree.kinds[parent] === Kind.Document;
  const name = tree.name(parent).local || 'document';
  const start = `<${name}${declarationsInScope(tree, parent, true)}>`;
  const declared = tree.dtdOf(Node.Root);
  const dtd = declared && Object.assign(new Dtd(), declared);
  // The defaults come when the nodes are settled, and are then not written.
  if (dtd) dtd.attributeLists = new Map();
  let fragment;
  try {
    fragment = parseDocument(`${start}${markup}</${name}>`, {
      dtd,
      read: readLocally,
      preserveWhitespace: true,
      expandEntities: true,
      skipExternalEntities: tree.skipsExternalEntities,
    });
  } catch (error) {
    if (!(error instanceof WebAppSupportError) || error.file !== undefined || error.line !== 1) throw error;
    fail(error.result, error.message, { line: 1, column: error.column! - [...start].length });
  }
  // A document has no text, and none is lost with the blanks between its children.
  for (const node of isDocument ? fragment.siblingsFrom(fragment.firsts[fragment.firsts[Node.Root]]) : [])
    if (fragment.kinds[node] === Kind.Text && isBlank(fragment.value(node))) fragment.remove(node);
  return fragment;
}
