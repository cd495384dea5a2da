/** @module `#transport` on Node, where the transport is read only when a request is first sent from this thread. */

import type { Line } from './line.js';

export interface Transport {
  readonly Line: typeof Line;
}

export const loadTransport = (): Promise<Transport> => import('./line.js');
