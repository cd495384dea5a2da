/** @module A socket object: its settings, its one connection, and the executions that take turns on it. */

import { loadTransport, type Transport } from '#transport';
import { notify, shareNetworkDefaults, startCall } from '../../core/platform/worker.js';
import { fail, WebAppSupportError } from '../../core/results/error.js';
import { Result } from '../../core/results/result.js';
import { configuration } from '../../core/settings/configuration.js';
import type { NtlmCredential } from '../auth/credentials.js';
import type { Exchange, Response } from '../transport/exchange.js';
import type { Line } from '../transport/line.js';
import { HTTP, type PackedResponse } from '../transport/orders.js';
import { SocketSettings } from './socket-settings.js';

export type Outcome = (error: Error | undefined, response?: Response) => void;

/** An execution, as the socket on which it waits sees it. */
export interface Turn {
  readonly inWorker: boolean;
  begin(): void;
  end(failure?: Error): void;
}

let lastLine = 0;
let transport: Transport | undefined;

/** A connection cannot move between threads, so it is opened again when blocking and promise calls alternate. */
export class HttpSocket {
  /** Who NTLM has logged in on the connection. */
  loggedIn: NtlmCredential | undefined;
  /** The first is under way. */
  private readonly executions: Turn[] = [];
  private lineHere: Line | undefined;
  private lineInWorker: number | undefined;
  /** Counts disconnections, so that an exchange that is still waiting for undici to load can tell it was given up. */
  private generation = 0;

  constructor(readonly settings = new SocketSettings()) {}

  get isBusy(): boolean {
    return this.executions.length > 0;
  }

  /** A blocking call stops the event loop that a promise call needs, so it would wait for ever behind one. */
  checkMayBlock(): void {
    if (this.executions.every(({ inWorker }) => inWorker)) return;
    fail(Result.HttpConnectError, 'the socket is in use by executeHttpRequestAsync; await that, or use another socket');
  }

  enqueue(execution: Turn): void {
    if (this.executions.push(execution) === 1) execution.begin();
  }

  /** @param interrupted Whether an exchange of the execution is still on the connection. */
  dequeue(execution: Turn, interrupted: boolean): void {
    const place = this.executions.indexOf(execution);
    if (place >= 0) this.executions.splice(place, 1);
    if (interrupted) this.disconnect();
    if (place === 0) this.executions.at(0)?.begin();
  }

  sendHere(exchange: Exchange, outcome: Outcome): void {
    if (this.lineInWorker !== undefined) this.disconnect();
    const { generation } = this;
    const send = (loaded: Transport): Promise<Response> => {
      if (generation !== this.generation) throw new Error('given up');
      return (this.lineHere ??= new (transport = loaded).Line()).send(exchange);
    };
    const response = transport === undefined ? loadTransport().then(send) : send(transport);
    response.then((value) => outcome(undefined, value), outcome);
  }

  /** `sent` is called once the request has gone out whole. After `timeLeft` ms the exchange is given up. */
  sendInWorker(exchange: Exchange, outcome: Outcome, sent?: () => void, timeLeft?: number): void {
    if (this.lineHere !== undefined) this.disconnect();
    const line = (this.lineInWorker ??= ++lastLine);
    const { responseSize, inflatedSize } = configuration.limits;
    shareNetworkDefaults(exchange.route.tls !== undefined);
    startCall(HTTP, { do: 'send', line, exchange, timeLeft, responseSize, inflatedSize }, (error, response) =>
      error === undefined ? outcome(error, unpacked(response as PackedResponse)) : outcome(error),
    );
    if (sent !== undefined) startCall(HTTP, { do: 'awaitSent', line }, (_, isSent) => isSent && sent());
  }

  disconnect(): void {
    this.lineHere?.close();
    if (this.lineInWorker !== undefined) notify(HTTP, { do: 'close', line: this.lineInWorker });
    this.lineHere = this.lineInWorker = this.loggedIn = undefined;
    this.generation++;
  }

  free(): void {
    for (const execution of this.executions.splice(0)) {
      execution.end(new WebAppSupportError(Result.HttpReadError, 'the socket was freed before the response came'));
    }
    this.disconnect();
  }
}

function unpacked({ bytes, ...response }: PackedResponse): Response {
  return { ...response, pieces: bytes && [bytes] };
}
