/** @module What an included element must be given to mean in its new place what it meant in the old (section 4.5). */

import { type Origin, resolve, urlOf } from '../../core/resources/policy.js';
import { XML_NAMESPACE, XMLNS_NAMESPACE } from '../characters.js';
import { changeAttribute } from '../tree/edit.js';
import { Kind, Node } from '../tree/kinds.js';
import { Name } from '../tree/names.js';
import { namespacesInScope } from '../tree/namespaces.js';
import type { Tree } from '../tree/tree.js';

/** The values of an `xml:` attribute at a node and above it, innermost first, up to a node that ends the search. */
function inherited(tree: Tree, node: number, local: string, ends?: ReadonlyMap<number, Origin>): string[] {
  const values: string[] = [];
  for (let at = node; at !== Node.None && !ends?.has(at); at = tree.parents[at]) {
    const value = tree.attributeValue(at, XML_NAMESPACE, local);
    if (value !== undefined) values.push(value);
  }
  return values;
}

/** Where a node came from, as `xml:base` amends that. The origin of an included element has that done already. */
export function baseOf(tree: Tree, node: number): Origin {
  return inherited(tree, node, 'base', tree.origins).reduceRight<Origin>(
    (outer, base) => resolve(base, outer),
    tree.originOf(node),
  );
}

/** Completes the `copy` of a `node`, before it is put into `parent`. */
export function fixUp(from: Tree, node: number, to: Tree, copy: number, parent: number, href: string): void {
  const around = namespacesInScope(to, parent);
  const written = new Set(to.siblingsFrom(to.firstAttribute(copy)).map((attribute) => to.name(attribute).qname));
  for (const [prefix, uri] of new Map([['', ''], ...namespacesInScope(from, node)])) {
    const qname = prefix ? `xmlns:${prefix}` : 'xmlns';
    if (uri === (around.get(prefix) ?? '') || written.has(qname)) continue;
    const name = to.names.intern(qname, XMLNS_NAMESPACE);
    to.appendAttribute(copy, to.createWithValue(Kind.Declaration, name, uri));
  }
  const set = (qname: string, value: string): unknown =>
    changeAttribute(to, copy, new Name(qname, XML_NAMESPACE), value);
  const base = baseOf(from, node);
  const [own, outer] = [base, baseOf(to, parent)].map(({ location }) => urlOf(location));
  const resolved = (reference: string, against = outer): string => new URL(reference, against).href;
  // As in libxml2, a file of the same folder gets no xml:base, which few schemas allow.
  if (resolved('.', own) !== resolved('.') || to.attributeNamed(copy, XML_NAMESPACE, 'base'))
    set('xml:base', resolved(href) === own ? href : own);
  to.origins.set(copy, base);
  const [language] = inherited(from, node, 'lang');
  if (language && language !== inherited(to, parent, 'lang')[0]) set('xml:lang', language);
}
