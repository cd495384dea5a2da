import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Ccs, interfaceVersion, lastError, ref, Result, setTranslation, SourceType } from 'webappsupport/core';
import {
  createHttpRequest,
  HttpLevel,
  HttpOption,
  initHttpRequest,
  setHttpOption,
  setHttpRequestContent,
  setHttpRequestHeader,
  setHttpRequestQuery,
} from 'webappsupport/http';
import { ebcdic } from '../support/ebcdic.js';
import { folderWith } from '../support/files.js';
import { seeded } from '../support/random.js';
import { BOTH_WAYS, made, pattern, requestFor, session, statusOf, useServer } from './support/session.js';

const ports = useServer();
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const fromArray = (request, data, { translate = 0, chunked = 0 } = {}) =>
  setHttpRequestContent(request, SourceType.Array, translate, chunked, data, 0, data.length);
const fromFile = (request, path, { translate = 0, chunked = 0 } = {}) =>
  setHttpRequestContent(request, SourceType.File, translate, chunked, path, 0, path.length);

describe.each(BOTH_WAYS)('a request, %s', (_, execute) => {
  const echo = (url?, options?) => session(ports.main, execute).echo(url, options);

  test("has the guide's default headers", async () => {
    expect((await echo()).rawHeaders).toEqual([
      ...['Host', `127.0.0.1:${ports.main}`, 'Accept-Encoding', 'identity', 'Connection', 'Keep-Alive'],
      ...['Cookie2', '$Version=1', 'TE', 'chunked, identity, trailers', 'User-Agent', basename(process.argv[1])],
    ]);
    expect((await echo('/', { method: 'POST' })).headers).toMatchObject({
      'content-length': '0',
      'content-type': 'application/x-www-form-urlencoded',
    });
    expect((await echo('/', { method: 'PUT', content: 'x' })).headers).not.toHaveProperty('content-type');
  });

  test('sends its own headers, repeated or empty, in place of the defaults', async () => {
    setHttpOption(HttpOption.UserAgent, 0);
    const headers = [
      ['host', 'shop.test'],
      ['X-Item', 'one'],
      ['X-Item', 'twö'],
      ['te', ''],
      ['Keep-Alive', 'timeout=9'],
    ];
    const defaults = ['Accept-Encoding', 'identity', 'Connection', 'Keep-Alive', 'Cookie2', '$Version=1'];
    expect((await echo('/', { headers })).rawHeaders).toEqual([...headers.flat(), ...defaults]);
  });

  test('speaks HTTP/1.0 when told to', async () => {
    setHttpOption(HttpOption.RequestLevel, HttpLevel.Http10);
    expect(await echo('/', { method: 'POST', content: 'a=1' })).toMatchObject({ httpVersion: '1.0', body: 'a=1' });
  });

  test('keeps its path as given, but for what cannot stand in one', async () => {
    expect((await echo('/a/../b%2Fc d/é?x=1#part')).url).toBe('/a/../b%2Fc%20d/%C3%A9?x=1');
    expect((await echo('*', { method: 'OPTIONS' })).url).toBe('*');
    expect((await echo(`http://127.0.0.1:${ports.main}?own`)).url).toBe('/?own');
  });

  test('takes content of more than a megabyte from a file, as it was when it was set', async () => {
    const bytes = pattern(3_000_001);
    const path = join(folderWith({ big: bytes }), 'big');
    const request = requestFor('/', { method: 'PUT' });
    expect(fromFile(request, path)).toBe(1);
    writeFileSync(path, 'changed');
    expect(await echo(request)).toMatchObject({ size: bytes.length, sha256: sha256(bytes) });
  });

  test.each([[[]], [[['Transfer-Encoding', 'chunked']]]])('joins chunks of any size, with %j', async (headers) => {
    const random = seeded(4);
    const request = requestFor('/', { method: 'POST', headers });
    const chunks = Array.from({ length: 12 }, (_, i) => Buffer.alloc(1 + random.below(i % 3 ? 40 : 900_000), i));
    for (const chunk of chunks) expect(fromArray(request, chunk, { chunked: 1 })).toBe(1);
    const all = Buffer.concat(chunks);
    const seen = await echo(request);
    expect(seen.sha256).toBe(sha256(all));
    expect(seen.headers['content-length']).toBe(headers.length === 0 ? String(all.length) : undefined);
    expect((await echo('/', { method: 'POST', headers })).size).toBe(0);
  });

  describe('with Expect: 100-continue', () => {
    const options = { method: 'POST', headers: [['Expect', '100-continue']], content: 'x'.repeat(5000) };

    test('holds its content back until the server asks for it', async () => {
      expect(await echo('/', options)).toMatchObject({ continuedAfter: 0, size: 5000 });
    });

    test('never sends it to a server that refuses, and does not reuse that connection', async () => {
      const user = session(ports.main, execute);
      expect(await user.send('/refuse', options)).toMatchObject({ result: 1, status: 417 });
      expect(await user.echo()).toMatchObject({ method: 'GET', size: 0 });
    });

    test('sends it in the end to a server that says nothing', async () => {
      setHttpOption(HttpOption.RequestTimeout, 3);
      expect((await echo('/silent', options)).size).toBe(5000);
    });
  });
});

describe('setting up a request', () => {
  const echo = (request) => session(ports.main).echo(request);

  test('takes everything in EBCDIC, padded with blanks', async () => {
    const request = made(createHttpRequest, ebcdic('POST', 10), ebcdic('/orders', 40));
    setHttpRequestHeader(request, ebcdic('X-Branch', 20), ebcdic('North 2', 20));
    const table = Buffer.concat([ebcdic('name', 8), ebcdic('A&B co.', 12), ebcdic('city', 8), ebcdic('K', 12)]);
    table[29] = 0x66;
    expect(setHttpRequestQuery(request, 8, 12, table, 2)).toBe(1);
    setHttpRequestContent(request, SourceType.Array, 1, 0, ebcdic('--total=12--'), 2, 8);
    expect(await echo(request)).toMatchObject({
      method: 'POST',
      url: '/orders?name=A%26B+co%2E&city=K%C3',
      headers: { 'x-branch': 'North 2' },
      body: 'total=12',
    });
  });

  test('takes a query as text or as pairs, and clears it', async () => {
    const request = requestFor('/q?a=1');
    setHttpRequestQuery(request, 0, 0, 'b=x%26y z#', 0);
    expect((await echo(request)).url).toBe('/q?a=1&b=x%26y%20z%23');
    setHttpRequestQuery(request, 0, 0, [['p r', '€=+\n']], 1);
    expect((await echo(request)).url).toBe('/q?a=1&p+r=%E2%82%AC%3D%2B%0A');
    setHttpRequestQuery(request, 0, 0, '', 0);
    expect((await echo(request)).url).toBe('/q?a=1');
  });

  test('takes only the name and the value from a row of a query', async () => {
    const request = requestFor('/q');
    const rows = [
      ['a', '1', 'note'],
      ['b', '2', 3],
    ];
    expect(setHttpRequestQuery(request, 0, 0, rows, 2)).toBe(1);
    expect((await echo(request)).url).toBe('/q?a=1&b=2');
  });

  test('allows a query of 2,048 bytes once encoded, and no more', () => {
    const request = requestFor('/');
    expect(setHttpRequestQuery(request, 0, 0, [['a', '&'.repeat(682)]], 1)).toBe(1);
    expect(setHttpRequestQuery(request, 0, 0, [['ab', '&'.repeat(682)]], 1)).toBe(Result.MaximumExceeded);
    expect(setHttpRequestQuery(request, 0, 0, 'x'.repeat(2049), 0)).toBe(Result.MaximumExceeded);
  });

  test('sends a string as UTF-8, or translated into the client character set', async () => {
    const request = requestFor('/', { method: 'POST', content: 'é' });
    expect((await echo(request)).body).toBe('\xc3\xa9');
    fromArray(request, 'é', { translate: 1 });
    expect((await echo(request)).body).toBe('\xe9');
  });

  test('translates a large file without breaking a character', async () => {
    setTranslation(Ccs.Utf8, Ccs.Latin1Iso);
    const text = `x${'é'.repeat(700_000)}`;
    const request = requestFor('/', { method: 'PUT' });
    expect(fromFile(request, join(folderWith({ text }), 'text'), { translate: 1 })).toBe(1);
    expect((await echo(request)).sha256).toBe(sha256(Buffer.from(text, 'latin1')));
  });

  test('keeps the content it had when a chunk or a replacement fails', async () => {
    setTranslation(Ccs.Utf8, Ccs.Latin1Iso);
    const folder = folderWith({ bad: `${'x'.repeat(1_500_000)}€` });
    const request = requestFor('/', { method: 'POST' });
    fromArray(request, 'one ', { chunked: 1 });
    expect(fromFile(request, join(folder, 'bad'), { translate: 1, chunked: 1 })).toBe(Result.TranslationNotAvailable);
    expect(fromFile(request, join(folder, 'absent'))).toBe(Result.FileNotFound);
    expect(fromFile(request, folder)).toBe(Result.FileNotFound);
    fromArray(request, 'two', { chunked: 1 });
    expect((await echo(request)).body).toBe('one two');
  });

  test('clears the content for a length of 0, and reports bad arguments as the guide does', async () => {
    const request = requestFor('/', { method: 'POST', content: 'old' });
    expect(setHttpRequestContent(request, 1, 2, 0, 'new', 0, 3)).toBe(Result.NoOp);
    expect(setHttpRequestContent(request, 1, 0, 2, 'new', 0, 3)).toBe(Result.NoOp);
    expect(setHttpRequestContent(request, 1, 0, 0, 'new', 4, 1)).toBe(Result.InvalidSource);
    expect(setHttpRequestContent(request, 3, 0, 0, 'new', 0, 3)).toBe(Result.InvalidSource);
    expect((await echo(request)).body).toBe('old');
    expect(setHttpRequestContent(request, 1, 0, 0, 'new', 0, 0)).toBe(1);
    expect((await echo(request)).size).toBe(0);
  });

  test('initHttpRequest drops the response and keeps the rest', async () => {
    const request = requestFor('/', { method: 'POST', headers: [['X-A', '1']], content: 'kept' });
    await echo(request);
    expect(initHttpRequest(request)).toBe(1);
    expect(statusOf(request)[0]).toBe(Result.ResponseNotComplete);
    expect(await echo(request)).toMatchObject({ body: 'kept', headers: { 'x-a': '1' } });
  });

  test.each([
    ['GET\r\nX: y', '/'],
    ['G T', '/'],
    ['', '/'],
    ['CONNECT', '/'],
    ['GET', '/a\r\nX: y'],
    ['GET', 'http://a\n.test/'],
    ['GET', ''],
    ['GET', 'orders'],
    ['GET', 'ftp://a.test/'],
    ['GET', 'http://'],
    ['GET', 'http://ann:secret@a.test/'],
  ])('refuses the method %j with the URL %j', (method, url) => {
    expect(createHttpRequest(method, url, ref(0))).toBe(Result.InvalidMethodOrUrl);
    expect(lastError().message).not.toContain('secret');
  });

  test('refuses a line break in a header or a query', () => {
    interfaceVersion(4);
    const request = requestFor('/');
    for (const text of ['a\r\nb: c', 'a\n', '\ra', 'a\0']) {
      expect(setHttpRequestHeader(request, 'X', text)).toBe(Result.InvalidHeaderCharacter);
      expect(setHttpRequestHeader(request, text, 'v')).toBe(Result.InvalidHeaderCharacter);
      expect(setHttpRequestQuery(request, 0, 0, text, 0)).toBe(Result.InvalidMethodOrUrl);
    }
    // As one byte, the low half of this character would be a line feed.
    expect(setHttpRequestHeader(request, 'X', 'a\u010ab')).toBe(Result.TranslationNotAvailable);
    expect(setHttpRequestHeader(request, '', 'v')).toBe(Result.InvalidField);
  });

  test('refuses headers that misdescribe the content', async () => {
    const send = (...headers) => session(ports.main).send('/', { method: 'POST', content: 'abc', headers });
    expect((await send(['Content-Length', '3'])).status).toBe(200);
    expect((await send(['Content-Length', '2'])).result).toBe(Result.InvalidField);
    expect((await send(['Transfer-Encoding', 'gzip'])).result).toBe(Result.InvalidField);
    expect((await send(['Transfer-Encoding', 'chunked'], ['Content-Length', '3'])).result).toBe(Result.InvalidField);
  });
});
