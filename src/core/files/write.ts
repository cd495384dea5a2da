/** @module Writing files so that a failure leaves the old file whole. */

import {
  closeSync,
  fchmodSync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { fail, messageOf, WebAppSupportError } from '../error.js';
import { Result } from '../result.js';
import { realPath, type ResolvedName } from './names.js';

export interface FileTarget extends ResolvedName {
  /** The mode of the new file, before the umask. */
  readonly mode: number;
  /** Whether the file gets that very mode, whatever the umask. */
  readonly exactMode?: boolean;
}

export function writeFile(target: FileTarget, bytes: Uint8Array): void {
  writeFileInPieces(target, (write) => write(bytes));
}

/** Replaces a file with what `produce` writes, unless it throws. Errors of its own must be `WebAppSupportError`s. */
export function writeFileInPieces(target: FileTarget, produce: (write: (bytes: Uint8Array) => void) => void): void {
  let temporary: string | undefined;
  try {
    if (target.onFamily) mkdirSync(dirname(target.path), { recursive: true });
    // Renaming onto a device or a pipe would replace it, and onto a link would cut it.
    const special = statSync(target.path, { throwIfNoEntry: false })?.isFile() === false;
    const path = special ? target.path : realPath(target.path);
    const name = special ? path : join(dirname(path), `.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
    const fd = openSync(name, special ? 'w' : 'wx', target.mode);
    if (!special) temporary = name;
    try {
      if (target.exactMode && !special) fchmodSync(fd, target.mode);
      produce((bytes) => writeFileSync(fd, bytes));
      if (!special) fsyncSync(fd);
    } finally {
      closeSync(fd);
    }
    if (!special) renameSync(name, path);
  } catch (error) {
    if (temporary !== undefined) rmSync(temporary, { force: true });
    if (error instanceof WebAppSupportError) throw error;
    // Node's messages end with the call and its path, which here is only the temporary file's.
    const cause = messageOf(error).replace(/, \w+( '.*)?$/s, '');
    fail(Result.FileWriteError, `cannot write ${target.path}: ${cause}`, { file: target.path });
  }
}
