/** @module Which schemas a document is to be validated against. */

import { exists } from '../../core/files/read.js';
import { isUrl, locate, locateDefinition, type Origin, originOf, type Resource } from '../../core/resources/policy.js';
import { fail, messageOf, quote } from '../../core/results/error.js';
import { Result } from '../../core/results/result.js';
import { tokens } from '../characters.js';
import { Kind, Node } from '../tree/kinds.js';
import type { Tree } from '../tree/tree.js';

const XSI_NAMESPACE = 'http://www.w3.org/2001/XMLSchema-instance';

/** Gives the host path of a file's name, in the format in which the program names files. */
export type PathOf = (name: string) => string;

export interface SchemaHint {
  /** The target namespace that the schema must have, which is `''` for none. Without it any will do. */
  readonly namespace?: string;
  readonly resource: Resource;
  /** The resource policy does not apply to what the program itself names. */
  readonly namedByProgram: boolean;
  /** A schema from memory, for which `resource` is only a name. */
  readonly content?: { readonly data: string; readonly origin: Origin };
}

/** The `xsi:schemaLocation` and `xsi:noNamespaceSchemaLocation` attributes. The first for each namespace counts. */
export function hintsIn(tree: Tree): SchemaHint[] {
  const keys = ['schemaLocation', 'noNamespaceSchemaLocation'].map((local) => tree.names.intern(local, XSI_NAMESPACE));
  const keysByName = tree.names.keysOf(false);
  const hints = new Map<string, SchemaHint>();
  for (let node = Node.Root; node < tree.size; node++) {
    if (tree.kinds[node] !== Kind.Attribute || !keys.includes(keysByName[tree.nameIds[node]])) continue;
    const value = tree.value(node);
    const words = tree.name(node).local === 'schemaLocation' ? tokens(value) : ['', value.trim()];
    if (words.length % 2 === 1) {
      const message = `xsi:schemaLocation must hold pairs of a namespace and a location, not ${quote(value, 300)}`;
      fail(Result.ParseError, message, { file: tree.originOf(node).location });
    }
    for (const [namespace, reference] of pairsOf(words)) {
      if (hints.has(namespace)) continue;
      hints.set(namespace, {
        namespace,
        resource: locateSchema(reference, tree.originOf(node)),
        namedByProgram: false,
      });
    }
  }
  return [...hints.values()];
}

/** A location that a document gives and that cannot be used is a fault of that document, not of an argument. */
export function locateSchema(reference: string, from: Origin): Resource {
  try {
    return locateDefinition(reference, from);
  } catch (error) {
    fail(Result.ParseError, `cannot read the schema: ${messageOf(error)}`, { file: from.location });
  }
}

function pairsOf(words: readonly string[]): [string, string][] {
  return words.flatMap((word, i) => (i % 2 === 0 ? [[word, words[i + 1]]] : []));
}

/** A schema that the program names. A relative name that is no file here lies beside the document. */
export function namedSchema(name: string, pathOf: PathOf, document: Origin, namespace?: string): SchemaHint {
  let location = isUrl(name) ? locate(name, {}).location : pathOf(name);
  if (!isUrl(location) && !exists(location) && document.location !== undefined && /^[\w.]/.test(name)) {
    const beside = locate(name, document).location;
    if (isUrl(beside) || exists(beside)) location = beside;
  }
  return { namespace, resource: originOf(location), namedByProgram: true };
}

/** SCHEMA_LOCATION with a namespace: one and the name of its file, which may hold blanks, or several such pairs. */
export function namedSchemas(text: string, pathOf: PathOf, document: Origin): SchemaHint[] {
  const words = tokens(text);
  if (words.length < 2) {
    fail(Result.ParseError, `SCHEMA_LOCATION must hold a namespace and a location, since SCHEMA_LOCATION_TYPE is 1`);
  }
  const isList = words.length % 2 === 0 && words.every((word, i) => i % 2 === 1 || isUrl(word));
  const pairs = isList ? pairsOf(words) : [[words[0], text.trim().slice(words[0].length).trim()]];
  return pairs.map(([namespace, name]) => namedSchema(name, pathOf, document, namespace));
}
