/** @module Stripping white space from source documents (section 3.4). */

import { isBlank, tokens } from '../../xml/characters.js';
import { Kind } from '../../xml/tree/kinds.js';
import { expandedName, type Name } from '../../xml/tree/names.js';
import type { Tree } from '../../xml/tree/tree.js';
import { namespaceOf } from '../../xpath/compiler/scope.js';
import type { Declaration } from './modules.js';

export class WhitespaceRules {
  /** By expanded name, `{uri}*` or `*`: the rule of the highest precedence, which is the last one added. */
  private readonly rules = new Map<string, { strips: boolean; precedence: number }>();

  add({ element, precedence }: Declaration): void {
    for (const test of tokens(element.required('elements'))) {
      const wildcard = (): string => expandedName(namespaceOf(test.slice(0, -2), element), '*');
      const key = test === '*' ? test : test.endsWith(':*') ? wildcard() : element.expand(test);
      this.rules.set(key, { strips: element.xsl === 'strip-space', precedence });
    }
  }

  /** @param root A document whose nodes are numbered in order. */
  strip(tree: Tree, root: number): void {
    if (this.rules.size === 0) return;
    const byName: (boolean | undefined)[] = [];
    const preserved = new Set<number>();
    for (let node = root + 1; node < tree.ends[root]; node++) {
      const parent = tree.parents[node];
      if (tree.kinds[node] === Kind.Element) {
        const space = tree.spaceOn(node);
        if (space === undefined ? preserved.has(parent) : space === 'preserve') preserved.add(node);
      } else if (tree.kinds[node] === Kind.Text && (byName[tree.nameIds[parent]] ??= this.strips(tree.name(parent)))) {
        if (isBlank(tree.value(node)) && !preserved.has(parent)) tree.remove(node);
      }
    }
  }

  private strips({ uri, local }: Name): boolean {
    const matching = [expandedName(uri, local), expandedName(uri, '*'), '*'].flatMap(
      (key) => this.rules.get(key) ?? [],
    );
    return matching.sort((a, b) => b.precedence - a.precedence)[0]?.strips ?? false;
  }
}
