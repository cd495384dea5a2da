/** @module Numbers for the texts of names, prefixes and namespaces, which stay UTF-8 until a string is asked for. */

import { bindingFault, Char, XML_NAMESPACE, XMLNS_NAMESPACE } from '../characters.js';
import { putCodePoint, viewOf } from '../utf8.js';
import { HashIndex, hashOf, Rows } from './tables.js';

/** The spellings that have the same number in every table. */
export const enum Spelling {
  None,
  Empty,
  Xml,
  Xmlns,
  XmlNamespace,
  XmlnsNamespace,
}

const enum Column {
  Start,
  Length,
  Prefix,
  Local,
}

/** Bytes are compared and copied four at a time, so this many must follow the last. */
const SLACK = 3;
/** How many strings are remembered, to save encoding them again. */
const REMEMBERED = 4096;

const FIXED = /* @__PURE__ */ (() =>
  ['', 'xml', 'xmlns', XML_NAMESPACE, XMLNS_NAMESPACE].map((text) => Buffer.from(text)))();

export class Spellings {
  bytes = Buffer.allocUnsafe(512);
  view = viewOf(this.bytes);
  private used = 0;
  private size = 1;
  private readonly rows = new Rows<Column>(4);
  private readonly index = new HashIndex();
  private readonly texts: (string | undefined)[] = [''];
  private readonly remembered = new Map<string, number>();

  constructor() {
    for (const bytes of FIXED) this.ofBytes(bytes, 0, bytes.length);
  }

  /** Where a spelling lies in {@link bytes}. */
  start(spelling: number): number {
    return this.rows.get(spelling, Column.Start);
  }

  length(spelling: number): number {
    return this.rows.get(spelling, Column.Length);
  }

  text(spelling: number): string {
    const { texts } = this;
    while (texts.length <= spelling) texts.push(undefined);
    const start = this.start(spelling);
    return (texts[spelling] ??= this.bytes.toString('utf8', start, start + this.length(spelling)));
  }

  ofText(text: string): number {
    const { remembered } = this;
    let spelling = remembered.get(text);
    if (spelling === undefined) {
      const bytes = this.room(text.length * 3);
      let end = this.used;
      for (let i = 0; i < text.length; i++) {
        const code = text.codePointAt(i)!;
        if (code > 0xffff) i++;
        end = putCodePoint(bytes, end, code);
      }
      spelling = this.ofBytes(bytes, this.used, end);
      if (remembered.size < REMEMBERED) remembered.set(text, spelling);
    }
    return spelling;
  }

  ofBytes(source: Uint8Array, from: number, to: number): number {
    const { index, rows } = this;
    const length = to - from;
    const hash = hashOf(source, from, to);
    for (let known = index.first(hash); known !== 0; known = index.next(hash)) {
      const { bytes } = this;
      const start = this.start(known);
      let same = 0;
      while (same < length && bytes[start + same] === source[from + same]) same++;
      if (same === this.length(known) && same === length) return known;
    }
    const bytes = this.room(length);
    const start = rows.set(this.size, Column.Start, this.used);
    this.used += rows.set(this.size, Column.Length, length);
    for (let i = 0; i < length; i++) bytes[start + i] = source[from + i];
    return index.add(hash, this.size++);
  }

  /** Of a qualified name. `Spelling.Empty` if it has none. */
  prefix(qname: number): number {
    return this.rows.get(qname, Column.Prefix) || this.split(qname);
  }

  local(qname: number): number {
    return this.prefix(qname) === Spelling.Empty ? qname : this.rows.get(qname, Column.Local);
  }

  /** Of an `xmlns` attribute: the prefix it declares, which is `Spelling.Empty` for the default namespace. */
  declaredPrefix(qname: number): number {
    return qname === Spelling.Xmlns ? Spelling.Empty : this.local(qname);
  }

  /** Why a prefix cannot be declared with a namespace, if it cannot. */
  bindingFault(prefix: number, uri: number): string | undefined {
    const isOrdinary = uri > Spelling.XmlnsNamespace && prefix !== Spelling.Xml && prefix !== Spelling.Xmlns;
    return isOrdinary ? undefined : bindingFault(this.text(prefix), this.text(uri));
  }

  /** Orders by code point, as UTF-8 does. */
  compare(a: number, b: number): number {
    if (a === b) return 0;
    const { bytes } = this;
    const startA = this.start(a);
    const startB = this.start(b);
    for (let i = 0, shorter = Math.min(this.length(a), this.length(b)); i < shorter; i++) {
      if (bytes[startA + i] !== bytes[startB + i]) return bytes[startA + i] - bytes[startB + i];
    }
    return this.length(a) - this.length(b);
  }

  private split(qname: number): number {
    const { bytes, rows } = this;
    const start = this.start(qname);
    const end = start + this.length(qname);
    let colon = start;
    while (colon < end && bytes[colon] !== Char.Colon) colon++;
    if (colon === end) return rows.set(qname, Column.Prefix, Spelling.Empty);
    rows.set(qname, Column.Local, this.ofBytes(bytes, colon + 1, end));
    return rows.set(qname, Column.Prefix, this.ofBytes(bytes, start, colon));
  }

  private room(more: number): Buffer {
    const { bytes, used } = this;
    if (used + more + SLACK > bytes.length) {
      this.view = viewOf((this.bytes = Buffer.allocUnsafe(used * 3 + more + SLACK)));
      this.bytes.set(bytes.subarray(0, used));
    }
    return this.bytes;
  }
}
