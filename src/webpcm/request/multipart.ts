/** @module The fields and files of `multipart/form-data` (RFC 7578). */

import { currentApplication } from '../../core/application.js';
import { BEYOND_ASCII, fromByteString } from '../../http/fields.js';
import { Refusal } from '../refusal.js';
import { clientCharset } from '../translation.js';
import { MOST_FIELDS, tooManyFields } from './escapes.js';

/** A file sent with a form. */
export interface UploadedFile {
  /** The name of the form's field. */
  readonly name: string;
  /** The client's name for the file, without any folder. */
  readonly fileName: string;
  /** The type that the client claims. */
  readonly contentType: string;
  readonly data: Uint8Array;
}

/** The name and value hold one byte to a character, unless the value named its own set and `isText`. */
export type FormField = readonly [name: string, value: string, isText?: boolean];

interface Parts {
  readonly fields: FormField[];
  readonly files: UploadedFile[];
}

export async function readMultipart(bytes: Buffer, contentType: string): Promise<Parts> {
  const { fields, files } = await split(bytes, contentType, 'latin1');
  if (!fields.some(([, value]) => BEYOND_ASCII.test(value))) return { fields, files };
  // busboy decodes a part that names its set, and does not tell. Such a part reads the same under any default.
  const again = await split(bytes, contentType, 'base64');
  return { fields: fields.map(([name, value], index) => [name, value, value === again.fields[index][1]]), files };
}

async function split(bytes: Buffer, contentType: string, defCharset: string): Promise<Parts> {
  const { default: busboy } = await import('busboy');
  const charset = clientCharset(currentApplication(), true);
  const text = (name = ''): string => (/[^\0-\xff]/.test(name) ? name : fromByteString(name, charset));
  const parts: Parts = { fields: [], files: [] };
  await new Promise((resolve, reject) => {
    const limits = { fieldSize: Infinity, parts: MOST_FIELDS + 1 };
    busboy({ headers: { 'content-type': contentType }, defCharset, defParamCharset: 'latin1', limits })
      .on('field', (name: string | undefined, value: string | undefined) => {
        if (value === undefined) reject(new Refusal(415, 'A field of the form is in an unsupported character set.'));
        else parts.fields.push([name ?? '', value]);
      })
      .on('file', (name, stream, { filename, mimeType }) => {
        const chunks: Buffer[] = [];
        stream.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', reject);
        stream.on('end', () => {
          // A browser sends an empty part without a name for a file input that was left alone.
          if (!filename && chunks.length === 0) return;
          const data = Buffer.concat(chunks);
          parts.files.push({ name: text(name), fileName: text(filename), contentType: mimeType, data });
        });
      })
      .on('partsLimit', () => reject(tooManyFields()))
      .on('error', reject)
      .on('close', resolve)
      .end(bytes);
  }).catch((error: unknown) => {
    throw error instanceof Refusal ? error : new Refusal(400, 'The multipart form is malformed.');
  });
  return parts;
}
