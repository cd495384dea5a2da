/** @module Writing comma text as a JSON array of objects, whose names are the values of the first row. */

import { fail, quote } from '../../core/error.js';
import { Result } from '../../core/result.js';
import type { Output } from '../../xml/serializer/output.js';
import { Char } from '../characters.js';
import type { Reading } from '../parser.js';
import { JsonWriter } from '../writer.js';
import { decodeCommaText } from './decode.js';
import { findLayout, type Hints } from './layout.js';
import { widthOf } from './rows.js';

interface CommaTextOptions extends Reading, Hints {
  readonly indent: number;
  readonly onWarning?: ((message: string) => void) | undefined;
}

export function commaTextToJson(source: string | Uint8Array, options: CommaTextOptions): Output {
  const { indent, headerRow, file, onWarning } = options;
  const { rows, titles, header, body } = findLayout(decodeCommaText(source, options), options);
  const names = header?.values.slice(0, widthOf(header.values)) ?? [];
  const seen = new Set<string>();
  for (const name of names) {
    if (name !== '' && seen.has(name)) rows.refuse(header!.start, `has the column name ${quote(name)} twice`);
    seen.add(name);
  }
  // A column without a name is a margin, unless it has values, as the index of a data frame does.
  const unnamed = new Set<number>();
  if (seen.has('')) {
    rows.each(body, (values) => {
      values.forEach((value, column) => value !== '' && names[column] === '' && unnamed.add(column));
      return unnamed.size > 1 ? 'has a value in a second column without a name' : undefined;
    });
  }

  const out = new JsonWriter(rows.bytes.length * 2 + 256, indent);
  const columns = [...names.keys()].filter((column) => names[column] !== '' || unnamed.has(column));
  const labels = names.map((name) => out.label(name));
  out.open(Char.OpenBracket);
  rows.each(body, (values) => {
    const width = widthOf(values);
    if (width > names.length) {
      const extra = quote(values.slice(names.length).find(Boolean)!);
      const counts = `has ${width} values, but row ${rows.lineAt(header!.start)} names only ${names.length}`;
      return `${counts}, so ${extra} has no column; a value that holds ${quote(rows.separator)} needs quotes`;
    }
    if (width === 0) return undefined;
    out.item();
    out.open(Char.OpenBrace);
    for (const column of columns) {
      out.member(labels[column]);
      out.string(values[column] ?? '');
    }
    out.close(Char.CloseBrace);
    return undefined;
  });
  out.close(Char.CloseBracket);
  if (header === undefined) {
    const where = headerRow === undefined ? 'the comma text is empty' : `the comma text ends before row ${headerRow}`;
    fail(Result.InvalidCommaText, `there is no row of names: ${where}`, { file });
  }
  for (const { start, values } of titles) {
    const title = quote(values.filter(Boolean).join(rows.separator));
    onWarning?.(`row ${rows.lineAt(start)}, ${title}, is taken as a title and left out`);
  }
  return out.finish();
}
