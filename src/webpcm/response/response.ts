/** @module The response that the procedures build. Header values hold one byte to a character. */

import { isAscii } from 'node:buffer';
import type { Application } from '../../core/application.js';
import { toBuffer } from '../../core/calls/inputs.js';
import type { Charset } from '../../core/charsets/charset.js';
import { fail, quote } from '../../core/error.js';
import { Result } from '../../core/result.js';
import { CONTROL, TOKEN } from '../../http/fields.js';
import { clientCharset, declaredCharset, isClientSetOpen, isUntranslated } from '../translation.js';
import { PLAIN_TEXT, statusText } from './plain.js';

export interface Header {
  readonly name: string;
  readonly values: readonly string[];
}

/** What one SEND takes from the message. */
export interface Segment {
  readonly content: Buffer;
  readonly isLast: boolean;
}

/** A buffer takes about 100 bytes of the heap, which for a page written word by word is far more than its text. */
const MOST_LOOSE_PIECES = 256;

export class Response {
  status = 200;
  subcode = 0;
  /** The body, where no content is set. */
  reason: Buffer | undefined;
  hasIncludes = false;
  /** By name in lower case. */
  readonly headers = new Map<string, Header>();
  /** The set that the text of the content is in, where that is known. */
  charset: Charset | undefined;
  hasBegun = false;
  hasEnded = false;
  private pieces: Buffer[] = [];
  /** How many of the first pieces have each been joined from many. */
  private joined = 0;
  /** Bytes in `pieces`. */
  private size = 0;
  private isComplete = true;
  /** Whether a string beyond ASCII has been put into `charset`, so that no content type can change it. */
  private isSettled = false;

  get contentLength(): number {
    return this.size + (this.reason?.length ?? 0);
  }

  header(key: string): string | undefined {
    return this.headers.get(key)?.values[0];
  }

  checkHeadUnsent(): void {
    if (this.hasBegun) fail(Result.ResponseNotAllowed, 'the status and the headers have already been sent');
  }

  /** Replaces a header, or adds a cookie. An empty value removes the header. */
  setHeader(name: string, value: string): void {
    this.checkHeadUnsent();
    if (!TOKEN.test(name)) fail(Result.InvalidHeaderCharacter, `${quote(name)} is not a valid header name`);
    if (CONTROL.test(value)) fail(Result.InvalidHeaderCharacter, `the value of ${name} has a control character`);
    const key = name.toLowerCase();
    if (value === '') return void this.headers.delete(key);
    if (key === 'transfer-encoding' || key === 'trailer')
      fail(Result.ResponseNotAllowed, `only the server sets ${name}`);
    if (key === 'content-length' && !/^ *\d{1,15} *$/.test(value)) {
      fail(Result.InvalidField, `the Content-Length ${quote(value)} is not a number`);
    }
    const earlier = key === 'set-cookie' ? (this.headers.get(key)?.values ?? []) : [];
    this.headers.set(key, { name, values: [...earlier, value] });
  }

  /** Adds to the content. Without bytes, clears what has not been sent. */
  setContent(bytes: Buffer | undefined, isComplete: boolean): void {
    if (bytes !== undefined) this.add(bytes);
    else {
      this.empty();
      if (!this.hasBegun && this.reason === undefined) {
        this.charset = undefined;
        this.isSettled = false;
      }
    }
    this.isComplete = isComplete;
  }

  /** A copy of the application's data in the client's character set. */
  encode(app: Application, data: string | Uint8Array): Buffer {
    const isString = typeof data === 'string';
    const isOpen = isClientSetOpen(app);
    if (!isString && isUntranslated(app)) {
      if (!isOpen) this.charset ??= app.charset;
      return Buffer.from(data);
    }
    const declared = isOpen && !this.isSettled ? declaredCharset(this.header('content-type')) : undefined;
    const charset = (isOpen ? (declared ?? this.charset) : undefined) ?? clientCharset(app, isString);
    const bytes = toBuffer(charset.encode(isString ? data : app.charset.decode(data)));
    this.charset = charset;
    this.isSettled ||= isOpen && isString && !isAscii(bytes);
    return bytes;
  }

  /** The content that has not been sent. Taking the first segment fixes the head. */
  takeSegment(isLast = this.isComplete): Segment {
    if (this.hasEnded) fail(Result.ResponseNotAllowed, 'the response is complete and has been sent');
    if (!this.hasBegun && this.pieces.length === 0) this.standIn(isLast);
    const content = this.pieces.length === 1 ? this.pieces[0] : Buffer.concat(this.pieces);
    if (!this.hasBegun) this.label(content.length > 0 || !isLast);
    this.empty();
    this.reason = undefined;
    this.hasBegun = true;
    this.hasEnded = isLast;
    return { content, isLast };
  }

  private add(bytes: Buffer): void {
    if (this.hasEnded) fail(Result.ResponseNotAllowed, 'the response is complete and has been sent');
    const { pieces } = this;
    this.size += bytes.length;
    if (pieces.push(bytes) - this.joined >= MOST_LOOSE_PIECES) pieces.push(Buffer.concat(pieces.splice(this.joined++)));
  }

  private empty(): void {
    this.pieces = [];
    this.size = this.joined = 0;
  }

  /** Without content, the reason is the body, and an error without a reason says what it is. */
  private standIn(isLast: boolean): void {
    if (this.reason !== undefined) this.pieces.push(this.reason);
    else if (isLast && this.status >= 400) {
      this.setHeader('Content-Type', PLAIN_TEXT);
      this.pieces.push(Buffer.from(`${statusText(this.status, this.subcode)}\n`));
    }
  }

  private label(hasBody: boolean): void {
    let type = this.header('content-type') ?? (hasBody ? 'text/html' : '');
    const name = this.charset?.name ?? '';
    if (this.isSettled && declaredCharset(type) !== this.charset) type = type.replace(/(?<=;\s*charset=)[^;]*/i, name);
    const lacksCharset = /^text\//i.test(type) && !/;\s*charset=/i.test(type) && TOKEN.test(name);
    this.setHeader('Content-Type', lacksCharset ? `${type}; charset=${name}` : type);
  }
}
