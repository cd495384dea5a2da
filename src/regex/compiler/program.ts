/** @module A compiled pattern: a graph of instructions, each of which goes on to `next` or fails. */

import type { CharSet } from '../characters/char-set.js';
import type { Newline } from '../characters/newlines.js';

export const enum Op {
  /** One character of `set`. */
  Set,
  /** Goes on to `next`, and to `other` if that fails. */
  Choice,
  /** From `min` to `max` characters of `set`: as many as can be, as few, or as many with none given back. */
  Greedy,
  Lazy,
  Possessive,
  /** Where a failure resumes the `Greedy` or the `Lazy` that is `other`. */
  GiveBack,
  TakeMore,
  /** The `Anchor` in `value`. */
  Anchor,
  /** Stores the position in register `value`. */
  Store,
  /** Ends group `value`. */
  Close,
  /** Leaves a loop for `other` if the position is still the one in register `value`. */
  Progress,
  /** Starts an atomic group or an assertion. `end` is its `Leave` or `Rewind`. If it fails, goes to `other`, if any. */
  Enter,
  /** Forgets the choices made since the `Enter` that has the same `value`. `Rewind` also returns to its position. */
  Leave,
  Rewind,
  /** Goes to `next`. A choice that resumes here confines the verbs above it. */
  Barrier,
  /** Moves back `value` characters. */
  Back,
  /** A newline by the convention of `\R`. */
  LineBreak,
  Grapheme,
  /** The text of the first of `groups` that is set. `value` is 1 to ignore case. */
  Backreference,
  /** Goes to `next` if one of `groups` is set, or is the one called last, and otherwise to `other`. */
  IfCaptured,
  IfRecursing,
  /** Runs group `value`, whose code starts at `other`. A failure resumes at `end`. */
  Call,
  Return,
  /** Goes on to `next`, and leaves a choice that resumes at `other`, one of the five below. */
  Verb,
  Commit,
  Prune,
  /** To the position of the verb or, if `value` is not 0, to that of the `Mark` with the same value. */
  Skip,
  /** To the choice that resumes at `other`. */
  Then,
  Mark,
  Fail,
  Match,
}

/** Stands for no upper bound, and is still a small integer to V8. */
export const UNBOUNDED = 0x3fff_ffff;

/** Every instruction has every field, so that the matchers see objects of one shape. */
export class Instruction {
  other: Instruction | undefined = undefined;
  end: Instruction | undefined = undefined;
  set: CharSet | undefined = undefined;
  groups: readonly number[] | undefined = undefined;
  min = 0;
  max = 0;
  /** 0 in the slot of each character at which this instruction is sure to fail. */
  guard: Uint8Array | undefined = undefined;
  /** Whether the match is sure to succeed from here. */
  certain = false;
  next: Instruction;

  constructor(
    readonly id: number,
    public op: Op,
    next: Instruction | undefined,
    readonly value: number,
  ) {
    this.next = next ?? this;
  }
}

/** The matcher's state is integers in registers. These come first; loops and atomic groups take theirs after. */
export const enum Register {
  /** Where on the stack of choices the current subroutine call lies. */
  Frame,
  /** The group it called. */
  Called,
  /** Where the registers of group 0 start. */
  Groups,
}

/** The registers of each group. */
export const enum GroupRegister {
  Start,
  End,
  /** Where the group started, until it ends. */
  Opened,
  /** The position of the latest call to it that is still running. */
  CalledAt,
  Count,
}

export function registerOf(group: number, which: GroupRegister): number {
  return Register.Groups + group * GroupRegister.Count + which;
}

export interface Program {
  readonly entry: Instruction;
  /** The instructions by `id`. */
  readonly code: readonly Instruction[];
  readonly registers: number;
  /** Groups, counting group 0. */
  readonly groups: number;
  readonly newline: Newline;
  readonly lineBreak: Newline;
  /** The characters of words, for `\b`. */
  readonly word: CharSet;
  readonly unsetGroupsMatch: boolean;
}
