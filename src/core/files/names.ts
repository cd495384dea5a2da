/** @module File names: host paths, MCP titles and MCP pathnames (guide section 5, "Identifying Files"). */

import { absolute, isInside, joinPath, listFolder, pathOfUrl } from '#host';
import { fail, quote } from '../results/error.js';
import { Result } from '../results/result.js';
import { configuration } from '../settings/configuration.js';
import { exists } from './read.js';

/** The values of `Option.FilenameFormat`. */
export const FilenameFormat = { Ltitle: 0, Pathname: 1 } as const;

export interface ResolvedName {
  /** An absolute host path. */
  readonly path: string;
  /** Whether it lies on a family, where directories need not be made before they are used. */
  readonly onFamily: boolean;
}

const TITLE = /^(?:(\*)|\((\w+)\))? *((?:"[^"]+"|\w[\w.-]*?)(?:\/(?:"[^"]+"|\w[\w.-]*?))*)(?: +ON +(\w+))?\.?$/i;
const LONGEST_NAME = 4096;

/** A `file:` URL as a path, and any other name as it is. */
export function withoutFileUrl(name: string | URL): string {
  const text = String(name);
  try {
    return text.startsWith('file:') ? pathOfUrl(text) : text;
  } catch {
    fail(Result.InvalidFileName, `${quote(text, 300)} is not the URL of a local file`);
  }
}

/** The host path of a name that is not a title. */
export function resolvePath(name: string): string {
  if (name === '' || name.includes('\0') || name.length > LONGEST_NAME) refuse(name, 'is not a file name');
  return name.startsWith('/-/') ? resolvePathname(name) : absolute(name);
}

export function resolveFileName(name: string, format: number, use: 'read' | 'write'): ResolvedName {
  const host = { path: resolvePath(name), onFamily: name.startsWith('/-/') };
  if (host.onFamily || format === FilenameFormat.Pathname) return host;

  const title = TITLE.exec(name);
  if (title === null) {
    return /^(\*|\(\w+\))/.test(name) && !exists(name) ? refuse(name, 'is not a valid file title') : host;
  }
  const [, star, owner, nodes, family] = title as (string | undefined)[];
  const { families, usercode } = configuration;
  const plain = (star ?? owner ?? family) === undefined && !name.includes('"');
  if (plain ? usercode === undefined || families.size === 0 : families.size === 0 && exists(name)) return host;

  const parts = nodes!
    .match(/"[^"]+"|[^/]+/g)!
    .map((node) => (node[0] === '"' ? node.slice(1, -1) : node.toUpperCase()));
  const under = (user?: string): string =>
    onFamily(name, family, user === undefined ? parts : ['USERCODE', user.toUpperCase(), ...parts]);
  const own = under(star === undefined ? (owner ?? usercode) : undefined);
  if (use === 'write' || (star ?? owner) !== undefined) return { path: own, onFamily: true };
  // The MCP looks for a title that names no owner under the usercode first, and then among the system's files.
  return { path: [own, under(), ...(plain ? [host.path] : [])].find(exists) ?? own, onFamily: true };
}

/** The host path of `/-/FAMILY/...`. */
export function resolvePathname(name: string): string {
  const [family, ...parts] = name.split('/').filter((part, index) => index > 1 && part !== '' && part !== '.');
  return onFamily(name, family ?? '', parts);
}

function onFamily(name: string, given: string | undefined, parts: readonly string[]): string {
  const { families } = configuration;
  const family = given?.toUpperCase() ?? (families.size === 1 ? [...families.keys()][0] : 'DISK');
  const root = families.get(family);
  if (root === undefined)
    refuse(name, `is on the family ${quote(family)}, which configure({ families }) does not list`);
  if (parts.length === 0 || parts.some((part) => part === '..' || part === '.' || /[/\\]/.test(part))) {
    refuse(name, 'does not name a file inside its family');
  }
  const path = parts.reduce(entryIn, root);
  return isInside(root, path) ? path : refuse(name, 'leads out of its family');
}

/** MCP names ignore case, so an entry that differs only in case is the one meant. */
function entryIn(folder: string, name: string): string {
  if (exists(joinPath(folder, name))) return joinPath(folder, name);
  return joinPath(folder, listFolder(folder).find((entry) => entry.toUpperCase() === name.toUpperCase()) ?? name);
}

function refuse(name: string, why: string): never {
  fail(Result.InvalidFileName, `${quote(name, 300)} ${why}`);
}
