/** @module The stream between undici and a socket, which does what undici will not: HTTP/1.0, Expect and the status line. */

import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { builtin } from '#host';
import { Buffer } from '../../core/platform/node.js';
import { codeOf, quote } from '../../core/results/error.js';
import { causeOf } from './open.js';
import { Sender, type Transfer } from './sender.js';
import { endOfSection, MOST_HEADER_BYTES, Tidier, unparsable } from './tidying.js';

const STATUS_LINE = /^HTTP\/(\d\.\d) ([1-9]\d\d)(?: ([^\r]*))?\r?$/;
const USUAL_LINE = /* @__PURE__ */ Array.from('HTTP/1.1 200 OK\r\n', (character) => character.charCodeAt(0));
const USUAL_STATUS = { version: '1.1', reason: 'OK' };
/** A bundle for a browser may hold this file, and must load all the same. A request fails there before it has a wire. */
const Stream = builtin?.('stream').Duplex ?? (Object as unknown as typeof Duplex);

/**
 * undici decides when the connection is fit for a request, and parses the response. What it writes is only the signal to
 * send the exchange's own head and content, and it is never shown an interim response.
 */
export class Wire extends Stream {
  transfer: Transfer | undefined;
  /** Whether the server has closed its side in good order. */
  hasEnded = false;
  /** Whether the connection has broken. */
  isLost = false;
  private readonly sender: Sender;
  private tidier: Tidier | undefined;
  private arrived: Buffer | null = null;
  private unread: Buffer | undefined;
  private isKept = false;

  constructor(private readonly socket: Socket) {
    super();
    this.sender = new Sender(socket, (error) => this.close(error));
    socket.on('data', (bytes: Buffer) => this.isKept || this.receive(bytes));
    socket.on('end', () => this.meetEnd());
    socket.on('error', (error) => this.lose(error));
    this.on('error', () => {});
  }

  get isOpen(): boolean {
    return !this.destroyed && this.socket.readable && this.socket.writable && this.sender.fault === undefined;
  }

  /** Whether some of the request is still to go, and can. */
  get isSending(): boolean {
    const stage = this.transfer?.stage;
    return (stage === 'writing' || (stage === 'flushing' && this.socket.writableLength > 0)) && this.isOpen;
  }

  /** Goes on sending, though undici has done with the connection, until {@link close} or the server ends it. */
  keepSending(closed: () => void): void {
    this.isKept = true;
    this.socket.once('close', closed);
  }

  close(error?: Error): void {
    this.destroy(error);
    this.socket.destroy();
  }

  /** Stops or resumes reading, which makes the server wait for a slow reader. */
  holdBack(isHeld: boolean): void {
    if (isHeld) this.socket.pause();
    else this.socket.resume();
  }

  ref(): void {
    this.socket.ref();
  }

  unref(): void {
    if (!this.isKept) this.socket.unref();
  }

  /** undici consumes what arrives at once, so it is handed over directly, and the stream's buffers stay empty. */
  override read(): Buffer | null {
    const { arrived } = this;
    this.arrived = null;
    return arrived;
  }

  override write(): boolean {
    if (this.transfer?.stage === 'waiting' && this.isOpen) this.sender.begin(this.transfer);
    return true;
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    if (!this.isKept) this.socket.destroy();
    done(error);
  }

  /** Node reports a reset as an end if it comes with the last bytes, or if a write met it first. Only a write can tell. */
  private meetEnd(): void {
    if (this.isKept) return this.close();
    if (this.transfer?.statusLine === undefined) return this.endOrLose(this.sender.fault);
    if (this.socket.writable) this.socket.write('');
    // A broken pipe is a reset that followed an orderly close, so all that the server sent has come.
    setImmediate(() => this.endOrLose(codeOf(this.sender.fault) === 'EPIPE' ? undefined : this.sender.fault));
  }

  private endOrLose(fault: Error | undefined): void {
    if (fault !== undefined) return this.lose(fault);
    this.hasEnded = true;
    if (!this.destroyed) this.emit('end');
  }

  private lose(error: Error): void {
    this.isLost = true;
    // Without its code, because undici takes a reset for the proper end of content that has no length.
    this.close(new Error(causeOf(error)));
  }

  private receive(bytes: Buffer): void {
    const { transfer } = this;
    if (transfer === undefined || transfer.stage === 'waiting') {
      this.destroy(new Error('the server sent data before it was asked'));
    } else if (transfer.statusLine !== undefined) {
      this.deliver(bytes);
    } else {
      transfer.answered = true;
      this.unread = this.readHeads(transfer, this.unread === undefined ? bytes : Buffer.concat([this.unread, bytes]));
      if ((this.unread?.length ?? 0) > MOST_HEADER_BYTES) this.refuse('its head is too long');
    }
  }

  /** Reads as far as the status line of the final response, and returns what has to wait for more bytes. */
  private readHeads(transfer: Transfer, bytes: Buffer): Buffer | undefined {
    for (;;) {
      if (USUAL_LINE.every((byte, i) => bytes[i] === byte)) return this.begin(transfer, '200', USUAL_STATUS, bytes);
      let start = 0;
      while (bytes[start] === 0x0d || bytes[start] === 0x0a) start++;
      const end = bytes.indexOf(0x0a, start);
      const line = bytes.toString('latin1', start, end < 0 ? bytes.length : end);
      if (end < 0 && 'HTTP/'.startsWith(line.slice(0, 5))) return bytes;
      const parts = end < 0 ? null : STATUS_LINE.exec(line);
      if (parts === null) return this.refuse(`${quote(line)} is not a status line`);
      const [, version, status, reason = ''] = parts;
      if (status[0] !== '1' || status === '101') {
        return this.begin(transfer, status, { version, reason }, start === 0 ? bytes : bytes.subarray(start));
      }
      const next = endOfSection(bytes, start);
      if (next === 0) return bytes;
      if (status === '100') this.sender.proceed(transfer);
      bytes = bytes.subarray(next);
    }
  }

  private begin(transfer: Transfer, status: string, statusLine: Transfer['statusLine'], bytes: Buffer): undefined {
    transfer.statusLine = statusLine;
    this.tidier = new Tidier(transfer.exchange.method !== 'HEAD' && status !== '204' && status !== '304');
    this.deliver(bytes);
  }

  private deliver(bytes: Buffer): void {
    try {
      this.arrived = this.tidier!.tidy(bytes);
    } catch (error) {
      return void this.destroy(error as Error);
    }
    if (this.arrived.length > 0) this.emit('readable');
    else this.arrived = null;
  }

  private refuse(why: string): undefined {
    this.destroy(unparsable(why));
  }
}
