/** @module Parsing and serialising without handles. */

import type { CacheOptions } from '../core/files/cache.js';
import { resolvePath } from '../core/files/names.js';
import { originOf } from '../core/resources/policy.js';
import { readBlocking } from '../core/resources/readers.js';
import { fail } from '../core/results/error.js';
import { Result } from '../core/results/result.js';
import { checkNode, XmlDocument, type XmlNode } from './node.js';
import { parseDocument } from './parser/parse.js';
import { ordinarySource, readingOf, type ReadingOptions, repairedSource } from './reading-options.js';
import { canonicalize } from './serializer/canonical.js';
import { serializeFaithfully } from './serializer/faithful.js';
import { serialize } from './serializer/markup.js';
import { traceSource } from './source/trace.js';
import { Node } from './tree/kinds.js';
import { namedSchema } from './validation/hints.js';
import { parseAndValidate } from './validation/validate.js';
import { parseIncluding } from './xinclude/include.js';

export const UNTIL_CHANGED: CacheOptions = { maxCacheFiles: Infinity, maxCacheFileSize: Infinity, cacheTimeout: 0 };

/** The options of {@link parseXml}. */
export interface ParseXmlOptions extends ReadingOptions {
  /** The file the source came from. It is named in errors, and the document may pull in files from its folder. */
  file?: string;
  /** Keeps white space that only lays elements out. Default true. */
  preserveWhitespace?: boolean;
  /** Puts an entity's content in the place of its reference. Default true. */
  expandEntities?: boolean;
  /** Reads external general entities. Default true. */
  externalEntities?: boolean;
  /** Checks the document against its DTD or XML Schema. One that has neither is refused. Default false. */
  validate?: boolean;
  /** The path or URL of a schema to validate against, in place of any that the document names. It turns `validate` on. */
  schema?: string;
  /**
   * Has `serializeXml` give back every byte of the document that no edit touched. All white space is kept, and an entity
   * that holds markup stays a reference. Default false.
   */
  faithful?: boolean;
  /** Gives the nodes their `line` and `column`. Default false. */
  positions?: boolean;
  /** Carries out XInclude 1.0, before any validation. It goes with neither `faithful` nor `positions`. Default false. */
  xinclude?: boolean;
}

/** The options of {@link serializeXml}. */
export interface SerializeXmlOptions {
  /** Blanks for each level, from 0 to 10. Only elements without text of their own are laid out. */
  indent?: number;
  /** A `CanonicalMethod`, in place of ordinary XML. */
  canonical?: number;
  /** Gives bytes in the document's declared encoding instead of a string. */
  bytes?: boolean;
}

export function checkSource(source: string | Uint8Array): void {
  if (typeof source !== 'string' && !(source instanceof Uint8Array)) {
    fail(Result.InvalidSource, 'expected a string or a Uint8Array');
  }
}

/**
 * Parses a document from text, or from bytes in the encoding that they declare.
 *
 * @throws `WebAppSupportError` with the line and column of the first fault. If the document is well-formed but not
 * valid, the message lists the faults.
 */
export function parseXml(source: string | Uint8Array, options: ParseXmlOptions = {}): XmlDocument {
  const { file, preserveWhitespace = true, expandEntities = true, externalEntities = true, validate, schema } = options;
  checkSource(source);
  if (schema !== undefined && typeof schema !== 'string') fail(Result.InvalidField, 'schema must be a path or a URL');
  if (options.faithful && !preserveWhitespace)
    fail(Result.InvalidField, 'a faithful document must preserve white space');
  const traces = options.faithful || options.positions;
  if (traces && options.xinclude) fail(Result.InvalidField, 'xinclude goes with neither faithful nor positions');
  const origin = originOf(file);
  const parsing = {
    origin,
    read: readBlocking,
    preserveWhitespace,
    // Only nodes outside entities can be found in the source, so `traceSource` expands them afterwards.
    expandEntities: expandEntities && !traces,
    skipExternalEntities: !externalEntities,
    reading: readingOf(options),
  };
  const schemas = schema === undefined ? undefined : [namedSchema(schema, resolvePath, origin)];
  // Tracing and validating read the source a second time, and cannot make the repairs.
  const sound = traces || validate || schemas ? repairedSource(source, parsing) : source;
  if (options.positions && sound !== source)
    fail(Result.ParseError, 'a document that needs repairs cannot have positions', { file: origin.location });
  const { xinclude } = options;
  const data = xinclude || validate || schemas ? ordinarySource(sound, parsing) : sound;
  // The documents that it includes have encodings of their own.
  if (xinclude) parsing.reading.encoding = undefined;
  const parse = xinclude ? parseIncluding : parseDocument;
  const validated = (): string | Uint8Array => (xinclude ? serialize(parse(data, parsing), Node.Root).text() : data);
  const tree =
    validate || schemas
      ? parseAndValidate(validated(), parsing, { schemas, cache: UNTIL_CHANGED })
      : parse(data, parsing);
  if (traces) traceSource(tree, sound, options);
  return new XmlDocument(tree);
}

/** A new document, with a top element if one is named. */
export function createDocument(name?: string, namespace?: string | null): XmlDocument {
  const document = new XmlDocument();
  if (name !== undefined) document.appendChild(document.createElement(name, namespace ?? ''));
  return document;
}

/** Writes a document, or a node with the namespaces in scope at it, as bytes. */
export function serializeXml(node: XmlNode, options: SerializeXmlOptions & { bytes: true }): Uint8Array;
/** Writes a document, or a node with the namespaces in scope at it, as a string. */
export function serializeXml(node: XmlNode, options?: SerializeXmlOptions & { bytes?: false }): string;
export function serializeXml(
  node: XmlNode,
  { indent, canonical, bytes }: SerializeXmlOptions = {},
): string | Uint8Array {
  checkNode(node);
  const within = (value: number | undefined, least: number, most: number): boolean =>
    value === undefined || (Number.isInteger(value) && value >= least && value <= most);
  if (!within(indent, 0, 10)) fail(Result.InvalidField, 'indent must be a whole number from 0 to 10');
  if (!within(canonical, 1, 4)) fail(Result.InvalidField, 'canonical must be one of the CanonicalMethod constants');
  const { tree, index } = node;
  if (canonical !== undefined) return canonicalize(tree, index, canonical).take(bytes);
  if (tree.source && node instanceof XmlDocument && indent === undefined)
    return serializeFaithfully(tree, tree.source, bytes);
  return serialize(tree, index, { indent }).take(bytes);
}
