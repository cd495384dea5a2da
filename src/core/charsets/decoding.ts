/** @module Reading a text file as people save it: the character set that its bytes show, and where a fault lies. */

import type { TextFormat } from '../application.js';
import { toBuffer, unpadded } from '../calls/inputs.js';
import { fail, quote } from '../error.js';
import { Result, type ResultCode } from '../result.js';
import { Ccs } from './ccs.js';
import type { Charset } from './charset.js';
import { charsetByName, charsetByNumber } from './registry.js';

/** How much of a file is searched for signs of its character set. */
export const HEAD = 4096;

/** U+0085 is EBCDIC's NL. */
export const LINE_END = /\r\n?|[\n\x85]/;

const BYTE_ORDER_MARKS = [
  ['efbbbf', 'UTF-8'],
  ['fffe0000', 'UTF-32LE'],
  ['0000feff', 'UTF-32BE'],
  ['fffe', 'UTF-16LE'],
  ['feff', 'UTF-16BE'],
];

/** The set that an `encoding` option names, by name or by CCS number. */
export function namedCharset(encoding: string | number | undefined): Charset | undefined {
  if (encoding === undefined) return undefined;
  if (typeof encoding !== 'string') return charsetByNumber(encoding);
  return (
    charsetByName(encoding) ?? fail(Result.CharsetNotAvailable, `there is no character set named ${quote(encoding)}`)
  );
}

export function markedCharset(bytes: Uint8Array): Charset | undefined {
  const start = toBuffer(bytes).toString('hex', 0, 4);
  const name = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  return name === undefined ? undefined : charsetByName(name);
}

/** A file's content held in an array, without the terminator or padding, which is in the set of any byte-order mark. */
export function unpaddedContent(format: TextFormat, bytes: Uint8Array): Uint8Array {
  const charset = markedCharset(bytes) ?? format.charset;
  // No application has UTF-32 as its set, so none pads in it.
  return charset.blank.length > 2 ? bytes : unpadded({ charset, terminate: format.terminate }, bytes);
}

/** UTF-16 without a mark, known by the side on which most nulls are. */
export function unmarkedUtf16(bytes: Uint8Array): Charset | undefined {
  const head = bytes.subarray(0, HEAD);
  const lean = head.reduce((sum, byte, at) => (byte !== 0 ? sum : at % 2 === 0 ? sum - 1 : sum + 1), 0);
  if (Math.abs(lean) < 2 || Math.abs(lean) * 10 < head.length) return undefined;
  return charsetByNumber(lean > 0 ? Ccs.Ucs2Nt : Ccs.Ucs2);
}

/** Such a file is UTF-8 with stray bytes, which are reported. Reading it as a code page would garble the rest. */
export function isMostlyUtf8(bytes: Buffer): boolean {
  const text = bytes.toString();
  let balance = 0;
  for (let at = 0; at < text.length; at++) {
    if (text.charCodeAt(at) >= 0x80) balance += text[at] === '\uFFFD' ? -1 : 1;
  }
  return balance > 0;
}

/** Windows-1252, or Latin-1 where the two agree, which needs no table. */
export function westernCharset(bytes: Uint8Array): Charset {
  return charsetByNumber(bytes.some((byte) => byte >= 0x80 && byte < 0xa0) ? Ccs.CodePage1252 : Ccs.Latin1Iso);
}

/** A kind of text file. */
export interface TextKind {
  /** What a message calls it, such as `the template`. */
  readonly name: string;
  /** The result for bytes that cannot be read. */
  readonly invalid: ResultCode;
  /** The most bytes that it may have. */
  readonly longest: number;
  /** The set of bytes that have no mark. */
  detect(bytes: Buffer): Charset;
}

/** The text, without a byte-order mark. Only such a mark overrules the set that the caller `named`. */
export function decodeText(source: string | Uint8Array, kind: TextKind, named?: Charset, file?: string): string {
  const { name, longest } = kind;
  if (source.length > longest) fail(Result.FileTooLong, `${name} may have at most ${longest} bytes`, { file });
  if (typeof source === 'string') return source.replace(/^\uFEFF/, '');
  const bytes = toBuffer(source);
  const charset = markedCharset(bytes) ?? named ?? kind.detect(bytes);
  const text = charset.decodeLoosely(bytes);
  const fault = charset.firstFault(bytes, text);
  if (fault < 0) return decodeText(text, kind);
  const position = positionOf(text, fault);
  const advice = 'save it as UTF-8, or name the character set that it is in';
  fail(kind.invalid, `line ${position.line} of ${name} is not valid ${charset.name}; ${advice}`, { file, ...position });
}

export function positionOf(text: string, at: number): { line: number; column: number } {
  let line = 1;
  let lineStart = 0;
  for (const lineEnd of text.slice(0, at).matchAll(new RegExp(LINE_END, 'g'))) {
    line++;
    lineStart = lineEnd.index + lineEnd[0].length;
  }
  return { line, column: at - lineStart + 1 };
}
