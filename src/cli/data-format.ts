/** @module Telling one format of data from another, and the flags that say how to read it. */

import { extname } from 'node:path';
import { guessCharset, HEAD } from '../core/charsets/decoding.js';
import { parseColumns, type RecordFormat } from '../core/files/records.js';
import type { CsvToJsonOptions } from '../json/index.js';
import { type Flags, UsageError } from './command.js';
import { RECOVER_FLAG } from './xml-input.js';

type Format = 'xml' | 'json' | 'csv';

const EXTENSIONS = new Map<string, Format>([
  ['.xml', 'xml'],
  ['.json', 'json'],
  ['.csv', 'csv'],
  ['.tsv', 'csv'],
]);

export const ENCODING_FLAG = {
  encoding: { value: 'NAME', help: "the data's character set, if it is not detected or is declared wrongly" },
};

/** The flags that say how data is to be read. */
export const DATA_FLAGS = {
  from: { value: 'FORMAT', help: "the data's format, if its name and its start do not show it" },
  ...ENCODING_FLAG,
  ...RECOVER_FLAG,
  separator: { value: 'CHAR', help: 'CSV: the character between values, or "tab"' },
  'header-row': { value: 'N', help: 'CSV: the line that has the names' },
  names: { value: 'A,B', help: 'CSV: the names, for a file that has no row of them' },
  'no-names': { help: 'CSV: there is no row of names; use column1, column2 and so on' },
  'repeated-names': { value: 'HOW', help: 'CSV: "array" gathers columns of one name, "number" adds _2, _3' },
  'literal-quotes': { help: 'CSV: quotes are characters like any other' },
  'record-length': { value: 'N', help: 'CSV: the length of records without line ends, if it is not detected' },
  'sequence-columns': { value: 'A-B', help: 'CSV: the columns of sequence numbers, which are left out' },
};

/** By `--from`, or else by the file's extension, or else by its first characters. */
export function formatOf(data: Buffer, file: string | undefined, flags: Flags): Format {
  const given = flags.from?.at(-1);
  const named = EXTENSIONS.get((given === undefined ? extname(file ?? '') : `.${given}`).toLowerCase());
  if (named !== undefined) return named;
  if (given !== undefined) throw new UsageError('--from takes xml, csv or json');
  const head = data.subarray(0, HEAD);
  const charset = guessCharset(head);
  const start = (charset ? charset.decodeLoosely(head) : head.toString('latin1')).trimStart();
  if (start.startsWith('<')) return 'xml';
  return /^(\{|\[\s*([-\d"[\]{]|true|false|null))/.test(start) ? 'json' : 'csv';
}

export function warn(message: string): void {
  console.error('warning: %s', message);
}

function countOf(flags: Flags, flag: string, what: string): number | undefined {
  const given = flags[flag]?.at(-1);
  if (given !== undefined && !/^[1-9]\d*$/.test(given)) throw new UsageError(`--${flag} takes ${what}`);
  return given === undefined ? undefined : Number(given);
}

/** From `--record-length` and `--sequence-columns`, or from the flags that have `prefix` before those names. */
export function recordFormatOf(flags: Flags, prefix = ''): RecordFormat {
  const columns = flags[`${prefix}sequence-columns`]?.at(-1);
  const sequenceColumns = columns === undefined ? undefined : parseColumns(columns);
  if (columns !== undefined && !sequenceColumns)
    throw new UsageError(`--${prefix}sequence-columns takes columns such as 73-80`);
  return { recordLength: countOf(flags, `${prefix}record-length`, 'a number of characters'), sequenceColumns };
}

export function csvOptions(file: string | undefined, flags: Flags): CsvToJsonOptions {
  const [separator, repeatedNames] = [flags.separator?.at(-1), flags['repeated-names']?.at(-1)];
  if (repeatedNames !== undefined && repeatedNames !== 'array' && repeatedNames !== 'number') {
    throw new UsageError('--repeated-names takes array or number');
  }
  if (flags.names && flags['no-names']) throw new UsageError('only one of --names and --no-names can be given');
  const names = flags.names?.flatMap((list) => list.split(',')).map((name) => name.trim());
  if (names?.includes('')) throw new UsageError('--names takes names with commas between them');
  return {
    file,
    encoding: flags.encoding?.at(-1),
    separator: separator === 'tab' || separator === '\\t' ? '\t' : separator,
    headerRow: countOf(flags, 'header-row', 'a line number'),
    names: flags['no-names'] ? false : names,
    repeatedNames,
    literalQuotes: 'literal-quotes' in flags,
    ...recordFormatOf(flags),
    onWarning: (message) => warn(`${message}; --header-row says where the names are`),
  };
}
