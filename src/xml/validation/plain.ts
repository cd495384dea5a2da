/** @module Validation that gives the faults as a list. */

import { decodeUtf8 } from '#host';
import { resolvePath } from '../../core/files/names.js';
import { type Origin, originOf } from '../../core/resources/policy.js';
import { readBlocking } from '../../core/resources/readers.js';
import { fail, WebAppSupportError } from '../../core/results/error.js';
import { Result } from '../../core/results/result.js';
import { XmlDocument } from '../node.js';
import { decodeEntity } from '../parser/decode.js';
import { parseDocument, type ParserOptions } from '../parser/parse.js';
import { checkSource, serializeXml, UNTIL_CHANGED } from '../plain.js';
import { Node } from '../tree/kinds.js';
import { type Finding, InvalidDocument } from './faults.js';
import { namedSchema, type SchemaHint } from './hints.js';
import { parseAndValidate } from './validate.js';

/** One thing that is wrong with a document. */
export interface XmlFault {
  /** What is wrong. */
  message: string;
  /** From 1, if it is known. */
  line: number | undefined;
  /** In characters from 1, if it is known. */
  column: number | undefined;
  /** The file or URL of the document or of one of its entities. A document from memory has none. */
  file: string | undefined;
}

/** The options of {@link validateXml}. */
export interface ValidateXmlOptions {
  /**
   * An XML Schema, in place of any that the document names: a path, a URL, or the schema itself as bytes, as a document
   * or as text that starts with `<`.
   */
  schema?: string | URL | Uint8Array | XmlDocument;
  /** The file the source came from. It is named in the faults, and the document may pull in files from its folder. */
  file?: string;
  /** Reads external general entities. Default true. */
  externalEntities?: boolean;
}

/**
 * Checks a document against its DTD or an XML Schema, and returns up to 100 faults, or none if it is valid. One that is
 * not well-formed has one fault. An `XmlDocument` is checked as `serializeXml` writes it.
 *
 * @throws `WebAppSupportError` if the document cannot be judged: there is no schema or DTD, or it cannot be read, or
 * the schema is itself faulty.
 */
export function validateXml(source: string | Uint8Array | XmlDocument, options: ValidateXmlOptions = {}): XmlFault[] {
  const tree = source instanceof XmlDocument ? source.tree : undefined;
  const { schema, file, externalEntities = !tree?.skipsExternalEntities } = options;
  const data = source instanceof XmlDocument ? serializeXml(source) : source;
  checkSource(data);
  const origin = tree !== undefined && file === undefined ? tree.originOf(Node.Root) : originOf(file);
  const schemas = schema === undefined ? undefined : [hintFor(schema, origin)];
  const parsing = { origin, read: readBlocking, preserveWhitespace: true, skipExternalEntities: !externalEntities };
  try {
    parseAndValidate(data, parsing, { schemas, cache: UNTIL_CHANGED });
    return [];
  } catch (error) {
    if (error instanceof InvalidDocument) return (error.findings.length > 0 ? error.findings : [error]).map(faultOf);
    const fault = syntaxFault(data, parsing);
    if (fault === undefined) throw error;
    return [faultOf(fault)];
  }
}

function faultOf({ message, line, column, file }: Finding): XmlFault {
  return { message, line, column, file };
}

function syntaxFault(data: string | Uint8Array, parsing: ParserOptions): Finding | undefined {
  try {
    return void parseDocument(data, parsing);
  } catch (error) {
    if (error instanceof WebAppSupportError && error.result === Result.ParseError) return error;
    throw error;
  }
}

function hintFor(schema: NonNullable<ValidateXmlOptions['schema']>, document: Origin): SchemaHint {
  if (schema instanceof XmlDocument) return inMemory(serializeXml(schema), schema.tree.originOf(Node.Root));
  if (schema instanceof Uint8Array) return inMemory(decodeUtf8(decodeEntity(schema, undefined)), {});
  if (typeof schema !== 'string' && !(schema instanceof URL))
    fail(Result.InvalidField, 'schema must be a path, a URL, text, bytes or an XmlDocument');
  const text = String(schema);
  return /^\s*</.test(text) ? inMemory(text, {}) : namedSchema(text, resolvePath, document);
}

function inMemory(data: string, origin: Origin): SchemaHint {
  return { resource: { location: origin.location ?? 'memory:' }, namedByProgram: true, content: { data, origin } };
}
