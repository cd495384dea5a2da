/** @module `#transport` for a bundler. esbuild wraps every file that an `import()` can reach, even if it drops the call. */

import { Line } from './line.js';
import type { Transport } from './load.js';

export const loadTransport = (): Promise<Transport> => Promise.resolve({ Line });
