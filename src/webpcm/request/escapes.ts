/** @module The escapes of paths, query strings and forms, on strings that hold one byte to a character. */

import { Refusal } from '../refusal.js';

/** Bounds the memory that a form of many tiny fields takes once it is parsed. */
export const MOST_FIELDS = 100_000;

export function tooManyFields(): Refusal {
  return new Refusal(413, `The form has more than ${MOST_FIELDS} fields.`);
}

export function checkEscapes(bytes: string, where: string): void {
  if (/%(?![\da-f]{2})/i.test(bytes)) throw new Refusal(400, `The ${where} has a malformed escape.`);
}

export function checkForm(bytes: string): void {
  checkEscapes(bytes, 'form');
  let fields = 1;
  for (let at = bytes.indexOf('&'); at >= 0; at = bytes.indexOf('&', at + 1)) {
    if (++fields > MOST_FIELDS) throw tooManyFields();
  }
}

/** Each `%HH` becomes the character of that byte. A malformed one stays. */
export function unescapeBytes(bytes: string): string {
  // This is what the old global does, but for its %uHHHH, and it is many times faster than a replacer.
  return bytes.includes('%') ? unescape(bytes.replaceAll('%u', '%25u')) : bytes;
}

/** The names and values of `application/x-www-form-urlencoded` data, in order. */
export function* formPairs(bytes: string): Generator<[name: string, value: string]> {
  const text = bytes.replaceAll('+', ' ');
  for (let start = 0; start < text.length;) {
    const end = text.indexOf('&', start);
    const pair = end < 0 ? text.slice(start) : text.slice(start, end);
    const at = pair.indexOf('=');
    if (at >= 0) yield [unescapeBytes(pair.slice(0, at)), unescapeBytes(pair.slice(at + 1))];
    else if (pair !== '') yield [unescapeBytes(pair), ''];
    start += pair.length + 1;
  }
}
