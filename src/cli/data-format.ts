/** @module Telling one format of data from another, and the flags that say how to read it. */

import { extname } from 'node:path';
import { HEAD, markedCharset, unmarkedUtf16 } from '../core/charsets/decoding.js';
import type { CsvToJsonOptions } from '../json/index.js';
import { type Flags, UsageError } from './command.js';

type Format = 'xml' | 'json' | 'csv';

const EXTENSIONS = new Map<string, Format>([
  ['.xml', 'xml'],
  ['.json', 'json'],
  ['.csv', 'csv'],
  ['.tsv', 'csv'],
]);

export const ENCODING_FLAG = {
  encoding: { value: 'NAME', help: 'the character set of JSON or CSV, if it is not detected' },
};

/** The flags that say how data is to be read. */
export const DATA_FLAGS = {
  from: { value: 'FORMAT', help: "the data's format, if its name and its start do not show it" },
  ...ENCODING_FLAG,
  separator: { value: 'CHAR', help: 'CSV: the character between values, or "tab"' },
  'header-row': { value: 'N', help: 'CSV: the line that has the names' },
};

/** By `--from`, or else by the file's extension, or else by its first characters. */
export function formatOf(data: Buffer, file: string | undefined, flags: Flags): Format {
  const given = flags.from?.at(-1);
  const named = EXTENSIONS.get((given === undefined ? extname(file ?? '') : `.${given}`).toLowerCase());
  if (named !== undefined) return named;
  if (given !== undefined) throw new UsageError('--from takes xml, csv or json');
  const head = data.subarray(0, HEAD);
  const start = (
    (markedCharset(head) ?? unmarkedUtf16(head))?.decodeLoosely(head) ?? head.toString('latin1')
  ).trimStart();
  // The second is `<?xm` in EBCDIC.
  if (start.startsWith('<') || start.startsWith('\x4c\x6f\xa7\x94')) return 'xml';
  return /^(\{|\[\s*([-\d"[\]{]|true|false|null))/.test(start) ? 'json' : 'csv';
}

export function csvOptions(file: string | undefined, flags: Flags): CsvToJsonOptions {
  const [separator, row] = [flags.separator?.at(-1), flags['header-row']?.at(-1)];
  if (row !== undefined && !/^[1-9]\d*$/.test(row)) throw new UsageError('--header-row takes a line number');
  return {
    file,
    encoding: flags.encoding?.at(-1),
    separator: separator === 'tab' || separator === '\\t' ? '\t' : separator,
    headerRow: row === undefined ? undefined : Number(row),
    onWarning: (message) => console.error('warning: %s; --header-row says where the names are', message),
  };
}
