/** @module Reading a stylesheet's files, and ranking their declarations by import precedence (section 2.6). */

import { joinBytes } from '../../core/data/bytes.js';
import { locate, type Origin, type Reader, readResource } from '../../core/resources/policy.js';
import { whenFetched } from '../../core/resources/waiting.js';
import type { Position } from '../../core/results/error.js';
import { parseFetching } from '../../xml/fetching.js';
import { Kind, Node } from '../../xml/tree/kinds.js';
import { elementsById } from '../../xml/tree/ids.js';
import { dynamicError, type StyleDocument, StyleElement, XSLT_NAMESPACE } from './element.js';

export interface Declaration {
  /** A top-level element, or the literal result element that is a whole simplified stylesheet. */
  readonly element: StyleElement;
  /** Whether it is a top-level element that is not XSLT's. */
  readonly isForeign: boolean;
  /** Higher wins. */
  readonly precedence: number;
  /** The lowest precedence among what its stylesheet imports, for `xsl:apply-imports`. */
  readonly importsFrom: number;
}

export interface ModuleSource {
  readonly data: string | Uint8Array;
  readonly origin: Origin;
  /** The ID of the stylesheet's element, if it is embedded in another document. */
  readonly id?: string;
}

/** The file and the embedded stylesheet that a URI reference names. */
export function readModule(href: string, from: Origin, read: Reader): ModuleSource {
  return { ...readResource(locate(href, from), read), id: href.split('#')[1] };
}

export function rootOf({ data, origin, id }: ModuleSource, read: Reader): StyleElement {
  const positions = new Map<number, () => Position>();
  // A position is looked up in the source only when an error needs it, by which time a caller may have reused its array.
  const own = typeof data === 'string' ? data : joinBytes([data]);
  const tree = parseFetching(own, { origin, read, positions, preserveWhitespace: true, simplify: true });
  const document: StyleDocument = { tree, positions };
  if (!id) return new StyleElement(document, tree.childOfKind(Node.Root, Kind.Element));
  // Documents seldom declare the attribute as an ID, so an `id` on an XSLT element counts too.
  const named = (node: number): boolean =>
    tree.name(node).uri === XSLT_NAMESPACE && tree.attributeValue(node, '', 'id') === id;
  const node = elementsById(tree, Node.Root).get(id) ?? [...positions.keys()].find(named);
  return new StyleElement(document, node ?? dynamicError(`the document has no stylesheet with the ID ${id}`));
}

/** Fetches all that some modules import and include, for either engine. */
export async function fetchModules(sources: readonly ModuleSource[], read: Reader): Promise<void> {
  const modules = [...sources];
  const seen = new Set<string>();
  for (const source of modules) {
    for (const link of (await whenFetched(() => rootOf(source, read))).children) {
      if (typeof link === 'string' || (link.xsl !== 'import' && link.xsl !== 'include')) continue;
      const href = link.attribute('href');
      // Only the compiler can tell whether a conditional link counts.
      if (href === undefined || link.attribute('use-when') !== undefined) continue;
      const module = await whenFetched(() => readModule(href, link.origin, read));
      if (seen.size < seen.add(`${module.origin.location}#${module.id ?? ''}`).size) modules.push(module);
    }
  }
}

/** Gives the declarations lowest precedence first, and in document order within one. Later sources override earlier. */
export function loadDeclarations(
  sources: readonly ModuleSource[],
  read: Reader,
): { root: StyleElement; declarations: Declaration[] } {
  const declarations: Declaration[] = [];
  let precedence = 0;

  /** `trail` holds the modules that led here. */
  function follow(link: StyleElement, trail: readonly string[]): [StyleElement, string[]] {
    link.checkAttributes();
    const href = link.required('href');
    return link.attempt(() => {
      const source = readModule(href, link.origin, read);
      const identity = `${source.origin.location}#${source.id ?? ''}`;
      if (trail.includes(identity)) link.fail(`${href} imports or includes itself`);
      return [rootOf(source, read), [...trail, identity]];
    });
  }

  function gather(
    root: StyleElement,
    trail: readonly string[],
    own: [element: StyleElement, isForeign: boolean][],
  ): void {
    if (root.xsl !== 'stylesheet' && root.xsl !== 'transform') {
      if (root.xsl !== undefined || root.attribute('version', XSLT_NAMESPACE) === undefined) {
        root.fail(
          `this is not a stylesheet: its element is ${root.name.qname}, not xsl:stylesheet in the namespace ${XSLT_NAMESPACE}`,
        );
      }
      own.push([root, false]);
      return;
    }
    root.required('version');
    root.checkAttributes();
    let importsAllowed = true;
    for (const child of root.childElements()) {
      importsAllowed &&= child.xsl === 'import';
      if (child.xsl === 'import') {
        if (!importsAllowed && !child.forwardsCompatible)
          child.fail('xsl:import must come before all other top-level elements');
        load(...follow(child, trail));
      } else if (child.xsl === 'include') gather(...follow(child, trail), own);
      else if (child.name.uri !== '') own.push([child, child.xsl === undefined]);
      else if (!child.forwardsCompatible) child.fail(`the top-level element ${child.name.qname} needs a namespace`);
    }
  }

  function load(root: StyleElement, trail: readonly string[]): void {
    const importsFrom = precedence + 1;
    const own: [StyleElement, boolean][] = [];
    gather(root, trail, own);
    precedence++;
    for (const [element, isForeign] of own) declarations.push({ element, isForeign, precedence, importsFrom });
  }

  const roots = sources.map((source) => rootOf(source, read));
  roots.forEach((root, i) => load(root, [`${sources[i].origin.location}#${sources[i].id ?? ''}`]));
  return { root: roots.at(-1)!, declarations };
}
