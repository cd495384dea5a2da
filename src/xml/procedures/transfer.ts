/** @module Taking a document from a procedure's arguments, and handing one back. */

import type { Application } from '../../core/application/application.js';
import { generalOptions } from '../../core/application/options.js';
import { counters } from '../../core/application/status.js';
import { type ArrayIn, readRange, readText, unpadded } from '../../core/calls/inputs.js';
import { type ArrayOut, wantsString, writeCharacters } from '../../core/calls/outputs.js';
import type { Ref } from '../../core/calls/ref.js';
import { type Destination, readSource, type Source, SourceType, writeDestination } from '../../core/calls/transfer.js';
import { resolveFileName, resolvePath } from '../../core/files/names.js';
import type { FileTarget } from '../../core/files/write.js';
import { isUrl, locate, type Origin, originOf, type Reader } from '../../core/resources/policy.js';
import { fail } from '../../core/results/error.js';
import { Result, type ResultCode } from '../../core/results/result.js';
import { parseFetching } from '../fetching.js';
import { unitWidth } from '../parser/decode.js';
import type { ParserOptions } from '../parser/parse.js';
import { canonicalize } from '../serializer/canonical.js';
import { serialize } from '../serializer/markup.js';
import type { Output } from '../serializer/output.js';
import { Node } from '../tree/kinds.js';
import type { Tree } from '../tree/tree.js';
import { namedSchema, namedSchemas } from '../validation/hints.js';
import { parseAndValidate, type Validation } from '../validation/validate.js';
import { xmlOptions } from './options.js';

/** The forms in which a document can be written. */
export const OutFormat = { Indented: 1, Compact: 2, Canonical: 3 } as const;

/** The path or URL in an argument of source type 3, which may also be a path as the host writes it. */
export function readUrl(app: Application, source: ArrayIn, start: number, length: number): string {
  const name = readText(app, source, start, length, Result.InvalidSource);
  if (name === '' || (isUrl(name) && !URL.canParse(name)))
    fail(Result.UrlNotAvailable, 'the source is not a valid URL');
  return isUrl(name) ? locate(name, {}).location : resolvePath(name);
}

/** A document's bytes are in its own encoding, not the application's, so only its padding is the application's. */
export function readDocumentSource(
  app: Application,
  read: Reader,
  type: number,
  source: ArrayIn,
  start: number,
  length: number,
): Source {
  if (type === SourceType.Url) {
    const { data, origin } = read(originOf(readUrl(app, source, start, length)), true);
    return { data, location: origin.location };
  }
  if (type !== SourceType.Array) return readSource(app, type, source, start, length);
  const data = readRange(source, start, length);
  if (length !== 0 || typeof data === 'string') return { data };
  const width = unitWidth(data);
  if (width === 1 && app.charset.blank.length === 1) return { data: unpadded(app, data) };
  let end = 0;
  while (end < data.length && data.subarray(end, end + width).some(Boolean)) end += width;
  return { data: data.subarray(0, end) };
}

function validationOf(app: Application, document: Origin): Validation {
  const { schemaSupport, schemaLocation, schemaLocationHasNamespace } = xmlOptions.of(app);
  const cache = generalOptions.of(app);
  const named = schemaLocation.trim();
  if (!schemaSupport) return { schemas: [], cache };
  if (named === '') return { cache };
  const pathOf = (name: string): string => resolveFileName(name, cache.filenameFormat, 'read').path;
  if (schemaLocationHasNamespace) return { schemas: namedSchemas(named, pathOf, document), cache };
  return { schemas: [namedSchema(named, pathOf, document)], cache };
}

/** Parses with the application's options. */
export function parseSource(
  app: Application,
  read: Reader,
  { data, location }: Source,
  overrides?: ParserOptions,
): Tree {
  const { validate, preserveWhitespace, expandEntities, externalEntities } = xmlOptions.of(app);
  const options = {
    origin: originOf(location),
    read,
    preserveWhitespace,
    expandEntities,
    skipExternalEntities: !externalEntities,
    ...overrides,
  };
  const tree = validate
    ? parseAndValidate(data, options, validationOf(app, options.origin), parseFetching)
    : parseFetching(data, options);
  counters.documentsParsed++;
  return tree;
}

/** Writes a document in an {@link OutFormat}, with the application's options. */
export function formatDocument(app: Application, tree: Tree, format: number, unsupported: ResultCode): Output {
  const { indent, expandEntities, canonicalMethod } = xmlOptions.of(app);
  if (format === OutFormat.Indented) return serialize(tree, Node.Root, { indent, newline: '\r\n', expandEntities });
  if (format === OutFormat.Compact) return serialize(tree, Node.Root, { expandEntities });
  if (format === OutFormat.Canonical) return canonicalize(tree, Node.Root, canonicalMethod);
  fail(unsupported, 'the output format must be 1 (indented), 2 (compact) or 3 (canonical)');
}

/** A string receives the text; anything else receives the bytes in the output's own encoding. */
export function deliver(
  output: Output,
  file: FileTarget | undefined,
  dest: Destination,
  start: number,
  length: Ref<number>,
): ResultCode {
  const out = dest as ArrayOut;
  if (file === undefined && wantsString(out)) length.value = writeCharacters(out, start, output.text());
  else writeDestination(file, dest, start, length, output.bytes());
  output.release();
  return Result.Ok;
}
