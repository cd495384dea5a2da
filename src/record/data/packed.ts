/** @module COMP: decimal digits of four bits each, with any sign in a digit of its own. */

import { digitsOf, joinDigits, NUMBER_DIGITS, type Whole } from './decimal.js';

/** Where a sign lies, if there is one. That of a COMP field leads unless a SIGN clause says otherwise. */
export type SignPlace = 'none' | 'leading' | 'trailing';

const enum SignDigit {
  Plus = 0xc,
  Minus = 0xd,
  Unsigned = 0xf,
}

function digitAt(bytes: Uint8Array, half: number): number {
  return half & 1 ? bytes[half >> 1] & 0xf : bytes[half >> 1] >> 4;
}

function setDigit(bytes: Uint8Array, half: number, digit: number): void {
  const at = half >> 1;
  bytes[at] = half & 1 ? (bytes[at] & 0xf0) | digit : (bytes[at] & 0xf) | (digit << 4);
}

/** The bytes that a field takes, which may end in a half. */
export function packedSize(count: number, sign: SignPlace): number {
  return (sign === 'none' ? count : count + 1) / 2;
}

/**
 * Reads `count` digits, or gives undefined if they are none. More than 15 come as a bigint.
 *
 * @param at An offset in bytes, which may end in a half.
 */
export function readPacked(bytes: Uint8Array, at: number, count: number, sign: SignPlace): Whole | undefined {
  let half = at * 2;
  const mark = sign === 'none' ? SignDigit.Plus : digitAt(bytes, sign === 'leading' ? half++ : half + count);
  if (mark !== SignDigit.Plus && mark !== SignDigit.Minus && mark !== SignDigit.Unsigned) return undefined;
  let high = 0;
  let low = 0;
  for (let left = count; left > 0; left--) {
    const digit = digitAt(bytes, half++);
    if (digit > 9) return undefined;
    if (left > NUMBER_DIGITS) high = high * 10 + digit;
    else low = low * 10 + digit;
  }
  return joinDigits(mark === SignDigit.Minus, high, low, count);
}

export function writePacked(bytes: Uint8Array, at: number, count: number, sign: SignPlace, value: Whole): void {
  const digits = digitsOf(value, count, sign !== 'none');
  let half = at * 2;
  if (sign !== 'none') {
    setDigit(bytes, sign === 'leading' ? half++ : half + count, value < 0 ? SignDigit.Minus : SignDigit.Plus);
  }
  for (let i = 0; i < count; i++) setDigit(bytes, half + i, digits.charCodeAt(i) & 0xf);
}
