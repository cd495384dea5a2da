/** @module The options of `createWebPcm`, checked and with their defaults. */

import { charsetByNumber } from '../core/charsets/registry.js';
import { resolvePath } from '../core/files/names.js';
import { Buffer, nodeModule } from '../core/platform/node.js';
import { fail, quote } from '../core/results/error.js';
import { Result } from '../core/results/result.js';
import { withDeadline } from './dialogs/deadline.js';
import type { DialogStore } from './dialogs/dialog.js';
import { MemoryStore } from './dialogs/memory-store.js';
import { AuthenticationMethod, StationControl, type WebPcmOptions, type WebPcmService } from './options.js';
import { type FindUser, type KerberosVerifier, searchOf } from './users/directory.js';
import { Failures } from './users/failures.js';

export const TRANCODE_LENGTH = 17;

export interface Service extends Readonly<WebPcmService> {
  /** The UTF-8 of the path, one character to a byte, without a closing slash. */
  readonly prefix: string;
  readonly trancode: string;
  readonly programId: string;
  readonly stationControl: NonNullable<WebPcmService['stationControl']>;
  readonly authenticationType: number;
  /** In milliseconds. A dialog without one never expires. */
  readonly lifetime: number | undefined;
}

export interface Site extends Pick<WebPcmOptions, 'documentRoot' | 'secureCookie' | 'resolveHostNames'> {
  /** Longest path first. */
  readonly services: readonly Service[];
  readonly findUser: FindUser;
  readonly verifyKerberos: KerberosVerifier | undefined;
  readonly failures: Failures;
  readonly store: DialogStore;
  readonly sameSite: string;
  readonly serverName: string;
  /** Never throws. */
  report(error: unknown): void;
}

type Rule = readonly [expected: string, accepts: (value: unknown) => boolean];

const DURATION = /^(\d+):([0-5]\d):([0-5]\d)$/;
const TWELVE_HOURS = 43_200;

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
const isSeconds = (value: unknown): boolean => typeof value === 'number' && value >= 0 && value < 2 ** 32;
const isShortWait = (value: unknown): boolean => isSeconds(value) && Number(value) <= 3600;
const matches = (pattern: RegExp) => (value: unknown) => typeof value === 'string' && pattern.test(value);
const oneOf = (values: unknown[]): Rule => [`one of ${values.join(', ')}`, (value) => values.includes(value)];

const FLAG: Rule = ['true or false', (value) => typeof value === 'boolean'];
const TEXT: Rule = ['a string that is not empty', (value) => typeof value === 'string' && value !== ''];
const FUNCTION: Rule = ['a function', (value) => typeof value === 'function'];
const CCS: Rule = ['a Ccs number', (value) => typeof value === 'number' && Boolean(charsetByNumber(value))];

const serviceRules = (): Record<keyof WebPcmService, Rule> => ({
  path: ['a path that starts with "/"', matches(/^\/[^?#\0-\x1f]*$/)],
  handler: FUNCTION,
  trancode: [`a string of up to ${TRANCODE_LENGTH} characters`, matches(new RegExp(`^.{0,${TRANCODE_LENGTH}}$`))],
  programId: TEXT,
  applicationCcs: CCS,
  clientCcs: CCS,
  translate: FLAG,
  stringTerminate: FLAG,
  stationControl: oneOf(Object.values(StationControl)),
  inactivityTimeout: ['a number of seconds or "hh:mm:ss"', (value) => isSeconds(value) || matches(DURATION)(value)],
  checkUserAuth: FLAG,
  authenticationType: oneOf(Object.values(AuthenticationMethod)),
  showPw: FLAG,
  usercode: TEXT,
});

const siteRules = (): Record<keyof WebPcmOptions, Rule> => ({
  services: ['an array', Array.isArray],
  documentRoot: TEXT,
  users: [
    'an object or a Map of users by usercode, or a function',
    (value) => typeof value === 'function' || (isObject(value) && !Array.isArray(value)),
  ],
  verifyKerberos: FUNCTION,
  authenticationDelay: ['a number of seconds up to 3600', isShortWait],
  store: [
    'an object with the functions get, set and delete, and optionally compareAndSet',
    (value) =>
      isObject(value) &&
      ['get', 'set', 'delete'].every((name) => typeof value[name] === 'function') &&
      ['undefined', 'function'].includes(typeof value.compareAndSet),
  ],
  storeTimeout: ['a number of seconds above 0, up to 3600', (value) => isShortWait(value) && value !== 0],
  maxDialogs: ['a whole number, 1 or more', (value) => Number.isSafeInteger(value) && Number(value) > 0],
  sameSite: oneOf(['Strict', 'Lax', 'None']),
  secureCookie: FLAG,
  serverName: TEXT,
  resolveHostNames: FLAG,
  onError: FUNCTION,
});

function refuse(message: string): never {
  fail(Result.InvalidField, `createWebPcm: ${message}`);
}

/**
 * A checked copy of the members, inherited ones included. An unknown name is refused, because a `checkUserAuth` that is
 * misspelt or overlooked would let everybody in.
 */
function readMembers<T>(given: T, what: string, rules: Record<string, Rule>, required: string[]): T {
  if (!isObject(given)) refuse(`${what} must be an object`);
  for (const name in given) if (!Object.hasOwn(rules, name)) refuse(`there is no ${quote(name)} in ${what}`);
  const members: Record<string, unknown> = {};
  for (const [name, [expected, accepts]] of Object.entries(rules)) {
    const value = (members[name] = given[name]);
    const absent = value === undefined && !required.includes(name);
    if (!absent && !accepts(value)) refuse(`${name} in ${what} must be ${expected}`);
  }
  return members as T;
}

function readService(given: WebPcmService, index: number): Service {
  const service = readMembers(given, `service ${index + 1}`, serviceRules(), ['path', 'handler']);
  const { path, inactivityTimeout = TWELVE_HOURS, stationControl = StationControl.Cookie } = service;
  const seconds = String(inactivityTimeout)
    .split(':')
    .reduce((sum, part) => sum * 60 + Number(part), 0);
  return {
    ...service,
    handler: service.handler.bind(given),
    prefix: Buffer.from(path.replace(/\/$/, '')).toString('latin1'),
    trancode: service.trancode ?? 'ATLAS-HTTP',
    programId: service.programId ?? path,
    stationControl,
    authenticationType: service.authenticationType ?? AuthenticationMethod.Basic,
    lifetime: seconds === 0 || stationControl === StationControl.Permanent ? undefined : Math.ceil(seconds * 1000),
  };
}

export function readSite(given: WebPcmOptions): Site {
  const options = readMembers(given, 'the options', siteRules(), ['services']);
  const services = Array.from(options.services, readService).sort((a, b) => b.prefix.length - a.prefix.length);
  const repeated = services.find(({ prefix }, index) => services.findIndex((s) => s.prefix === prefix) < index);
  if (repeated !== undefined) refuse(`two services have the path ${quote(repeated.path)}`);
  const { documentRoot, sameSite = 'Lax', onError = (error) => console.error(error) } = options;
  return {
    services,
    documentRoot: documentRoot && resolvePath(documentRoot),
    findUser: searchOf(options.users),
    verifyKerberos: options.verifyKerberos,
    failures: new Failures(options.authenticationDelay ?? 1),
    store: options.store
      ? withDeadline(options.store, options.storeTimeout ?? 10)
      : new MemoryStore(options.maxDialogs ?? 10_000),
    sameSite,
    // Browsers drop a cookie with SameSite=None that is not Secure.
    secureCookie: sameSite === 'None' || options.secureCookie,
    serverName: options.serverName ?? nodeModule('os').hostname(),
    resolveHostNames: options.resolveHostNames,
    report(error) {
      new Promise((resolve) => resolve(onError(error))).catch((fault: unknown) => console.error(error, fault));
    },
  };
}
