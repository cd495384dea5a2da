import { symlinkSync } from 'node:fs';
import { lookupService } from 'node:dns/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Ccs, configure, interfaceVersion, ref, Result, setTranslation } from 'webappsupport/core';
import * as web from 'webappsupport/webpcm';
import { ebcdic } from '../support/ebcdic.js';
import { folderWith } from '../support/files.js';
import { during, exchange, FORM, header, listen, say, serve } from './support/serve.js';

describe('getHeader', () => {
  test("gives every $ name as the guide's examples do", async () => {
    const root = folderWith();
    const uri = '/apidemo/apienv/extra/path%201?name1=The+first+value&name2=%32';
    const expected = {
      '$APPLICATION-PATH': '/apidemo/apienv',
      '$AUTH-TYPE': 'Basic',
      '$CONTENT-TYPE': 'application/x-www-form-urlencoded',
      $METHOD: 'POST',
      '$PATH-INFO': '/extra/path 1',
      '$PATH-TRANSLATED': join(root, 'extra/path 1'),
      $PROTOCOL: 'HTTP/1.1',
      '$QUERY-STRING': 'name1=The+first+value&name2=%32',
      '$REMOTE-ADDRESS': '127.0.0.1',
      '$REMOTE-HOST': (await lookupService('127.0.0.1', 0)).hostname,
      '$REMOTE-USER': 'JDOE',
      '$REQUEST-LINE': `POST ${uri} HTTP/1.1`,
      '$REQUEST-PATH': '/apidemo/apienv/extra/path 1',
      '$REQUEST-URI': uri,
      '$SERVER-NAME': hostname(),
    };
    const { value } = await during((msg) => Object.keys(expected).map((name) => [name, header(msg, name)]), {
      path: uri,
      body: 'a=1',
      headers: { ...FORM, Authorization: `Basic ${btoa('JDOE:ABC123')}` },
      service: { path: '/apidemo/' },
      options: { documentRoot: root, resolveHostNames: true },
    });
    expect(Object.fromEntries(value)).toEqual(expected);
  });

  test('is a no-op with an empty value for what is absent, and a client cannot supply a $ name', () =>
    during(
      (msg) => {
        const absent = ['Referer', '$AUTH-TYPE', '$REMOTE-USER', '$REMOTE-HOST', '$PATH-INFO', '$PATH-TRANSLATED'];
        for (const name of [...absent, '$OTHER', '__proto__', '']) {
          const value = ref('stale');
          expect([name, web.getHeader(msg, name, value), value.value]).toEqual([name, 0, '']);
        }
      },
      { headers: { '$REMOTE-USER': 'ADMIN', $OTHER: 'x' } },
    ));

  test('takes a name in any case, and joins repeats', () =>
    during((msg) => expect(header(msg, 'X-Tag')).toBe('a, b'), { headers: { 'x-tag': ['a', 'b'] } }));

  test('fills byte arrays with padded EBCDIC, and leaves one that is too small untouched', () =>
    during((msg) => {
      const [value, small] = [new Uint8Array(8), new Uint8Array(2)];
      expect(web.getHeader(msg, ebcdic('$METHOD', 20), value)).toBe(1);
      expect(value).toEqual(ebcdic('GET', 8));
      expect(web.getHeader(msg, '$METHOD', small)).toBe(-3);
      interfaceVersion(2);
      expect(web.getHeader(msg, '$METHOD', small)).toBe(-18);
      expect(small).toEqual(new Uint8Array(2));
    }));

  test.each([{ applicationCcs: Ccs.Ascii }, { translate: false }])('ends ASCII with a null under %j', (attributes) =>
    during(
      (msg) => {
        const value = Buffer.from('......');
        web.getHeader(msg, Buffer.from('$METHOD\0junk'), value);
        expect(value.toString()).toBe('GET\0..');
      },
      { service: { ...attributes, stringTerminate: true } },
    ),
  );

  test('is -17 for a character that the application lacks, and setTranslation overrules the service', () =>
    during(
      (msg) => {
        const value = ref(new Uint8Array());
        expect(web.getHeader(msg, '$REQUEST-PATH', value)).toBe(-17);
        setTranslation(Ccs.CodePage1252, Ccs.Utf8);
        expect(web.getHeader(msg, '$REQUEST-PATH', value)).toBe(1);
        expect(value.value.at(-1)).toBe(0x80);
      },
      { path: '/app/%E2%82%AC', service: { clientCcs: Ccs.Utf8 } },
    ));

  test.each([2, 3, 4, 5, 6, 7, 8])('get%iHeaders succeeds if any is there', (count) =>
    during(
      (msg) => {
        const call = (name) => {
          const values = Array.from({ length: count }, () => ref('stale'));
          const result = web[`get${count}Headers`](msg, ...values.flatMap((value, i) => [name(i), value]));
          return [result, values.map(({ value }) => value).join('')];
        };
        expect(call((i) => `H${i}`)).toEqual([1, '1234567'.slice(0, count - 1)]);
        expect(call(() => 'None')).toEqual([0, '']);
      },
      { headers: Object.fromEntries([...'1234567'].map((digit) => [`H${digit}`, digit])) },
    ),
  );
});

test('parseHeaders, getRequestInfo, getMessageLength and getServerPort describe the request as it was sent', async () => {
  const request = 'POST /app/a%20b?x=1 HTTP/1.0\r\nHOST: h\r\nX-A: 1\r\nx-a: 2\r\nContent-Length: 5\r\n\r\nhello';
  const { port } = await serve((msg) => {
    const [rows, count, length, longer, serverPort] = [ref([]), ref(0), ref(0), ref(0), ref(0)];
    const lengths = Array.from({ length: 6 }, () => ref(0));
    web.parseHeaders(msg, 0, 0, rows, count);
    web.getRequestInfo(msg, ...lengths);
    web.getServerPort(msg, serverPort);
    web.getMessageLength(msg, length);
    say(msg, '   ');
    web.getMessageLength(msg, longer);
    say(msg, JSON.stringify([rows, count, serverPort, length, longer, ...lengths].map(({ value }) => value)));
  });
  const [rows, ...numbers] = JSON.parse((await exchange(port, request)).split('\r\n\r\n')[1]);
  expect(rows.map((row) => row.join('='))).toEqual(['HOST=h', 'X-A=1', 'x-a=2', 'Content-Length=5']);
  expect(numbers).toEqual([4, port, 17 + request.length, 20 + request.length, 28, 14, 8, 3, 5, request.length]);
});

test('getMessageLength stops counting content that is cleared or sent', () =>
  during(async (msg) => {
    const length = (cell = ref(0)) => web.getMessageLength(msg, cell) && cell.value;
    const empty = length();
    say(msg, 'gone');
    web.setContent(msg, '', 0, 0, false);
    for (const text of ['ab', '€']) say(msg, text, false);
    expect(length()).toBe(empty + 5);
    await web.send(msg);
    expect(length()).toBe(empty);
  }));

test('cookies are found in any case, and listed in five columns', () =>
  during(
    (msg) => {
      const [value, length, version, count] = [ref(''), ref(0), ref(9), ref(0)];
      expect([web.getCookie(msg, 'DETAIL', value, length), value.value, length.value]).toEqual([1, 'a=b', 3]);
      expect([web.getCookie(msg, 'none', value, length), value.value, length.value]).toEqual([0, '', 0]);
      expect([web.getCookie(msg, 'u', value, length), value.value]).toEqual([1, 'à']);
      const table = new Uint8Array(48);
      expect(web.parseCookies(msg, 6, 3, 1, 1, 1, version, table, count)).toBe(1);
      expect([version.value, count.value]).toEqual([0, 4]);
      expect(table.subarray(0, 36)).toEqual(ebcdic('Detaila=b   detail2     bare        '));
      expect(web.parseCookies(msg, 5, 3, 1, 1, 1, version, table, count)).toBe(-3);
      interfaceVersion(2);
      expect(web.parseCookies(msg, 5, 3, 1, 1, 1, version, table, count)).toBe(-20);
    },
    { headers: { Cookie: 'Detail=a=b;detail=2; bare;; u=\xc3\xa0' }, body: '' },
  ));

test('getMimeType goes by the suffix', () =>
  during((msg) => {
    const typeOf = (path, type = ref('')) => web.getMimeType(msg, path, type) && type.value;
    expect(['/myfile.htm', '/A/LOGO.JPG'].map((path) => typeOf(path))).toEqual(['text/html', 'image/jpeg']);
    for (const path of ['html', '/a.png/b', 'a.constructor']) expect(typeOf(path)).toBe('application/octet-stream');
  }));

describe('real paths', () => {
  test('cannot leave the document root', async () => {
    const folder = folderWith({ 'www/a.txt': '', 'www-secret/b.txt': '' });
    const root = join(folder, 'www');
    symlinkSync(join(folder, 'www-secret'), join(root, 'link'));
    await during(
      (msg) => {
        const path = ref('');
        expect([web.getRealPath(msg, '/icons/', path), path.value]).toEqual([1, `${root}/icons/`]);
        expect([web.getRealPath(msg, 'x/../a.txt', path), path.value]).toEqual([1, `${root}/a.txt`]);
        for (const way of ['/..', '/../www-secret/b.txt', '/link/b.txt', '/link/new', '/..\\x', '/a\0']) {
          expect(web.getRealPath(msg, way, path), way).toBe(Result.InvalidFileName);
        }
        expect(web.getHeader(msg, '$PATH-TRANSLATED', path)).toBe(Result.InvalidFileName);
      },
      { path: '/app/x/%2e%2e%2fwww-secret/b.txt', options: { documentRoot: root } },
    );
  });

  test('may lie on a family, and are -4 without a document root', async () => {
    const disk = folderWith({ 'PUBLIC/WWWROOT/A.HTM': '' });
    configure({ families: { DISK: disk } });
    const path = ref('');
    const find = (msg) => web.getRealPath(msg, '/A.HTM', path);
    expect((await during(find)).value).toBe(-4);
    await during(find, { options: { documentRoot: '/-/DISK/PUBLIC/WWWROOT' } });
    expect(path.value).toBe(join(disk, 'PUBLIC/WWWROOT/A.HTM'));
  });
});

describe('services', () => {
  const handler = (msg) => say(msg, `${msg.trancode}|${msg.usercode}|${header(msg, '$APPLICATION-PATH')}`);

  test('are chosen by the longest path, in whole nodes, and give their trancode and usercode', async () => {
    const services = [
      { path: '/a', handler },
      { path: '/a/b/', handler, trancode: 'ORDERS', usercode: 'WEB' },
      { path: '/é', handler, trancode: '*URL' },
    ];
    const { ask } = await listen(web.createWebPcm({ services }));
    expect((await ask('/a')).text).toBe('ATLAS-HTTP||/a');
    expect((await ask('/a/bc/d')).text).toBe('ATLAS-HTTP||/a/bc');
    expect((await ask('/a/b/')).text).toBe('ORDERS|WEB|/a/b/');
    expect((await ask('http://example.test/a/b?c')).text).toBe('ORDERS|WEB|/a/b');
    expect((await ask('/%C3%A9/INQ/1')).text).toBe('INQ||/é/INQ');
    expect((await ask('/ab')).status).toBe(404);
  });

  test.each([
    [undefined, /the options must be an object/],
    [{}, /services .* must be an array/],
    [{ services: [{ path: 'a', handler }] }, /path in service 1/],
    [{ services: [{ path: '/a' }] }, /handler in service 1/],
    [{ services: [{ path: '/a', handler, checkUserauth: true }] }, /no "checkUserauth"/],
    [{ services: [{ path: '/a', handler, trancode: 'x'.repeat(18) }] }, /up to 17/],
    [{ services: [{ path: '/a', handler, clientCcs: 999 }] }, /character set 999/],
    [{ services: [{ path: '/a', handler, inactivityTimeout: -1 }] }, /inactivityTimeout/],
    [{ services: ['/a', '/a/'].map((path) => ({ path, handler })) }, /two services/],
    [{ services: [], store: {} }, /get, set and delete/],
  ])('are refused with a clear message: %j', (options, message) => {
    expect(() => web.createWebPcm(options)).toThrow(message);
  });

  test('count, and are checked, also when a service inherits them', async () => {
    const inheriting = (shared) => ({ services: [Object.assign(Object.create(shared), { path: '/app', handler })] });
    const { ask } = await listen(web.createWebPcm(inheriting({ checkUserAuth: true })));
    expect((await ask()).status).toBe(401);
    expect(() => web.createWebPcm(inheriting({ checkUserAuth: 'yes' }))).toThrow(/checkUserAuth in service 1/);
    expect(() => web.createWebPcm(inheriting({ checkUserauth: true }))).toThrow(/no "checkUserauth"/);

    class Guarded {
      path = '/app';
      get checkUserAuth() {
        return true;
      }
      handler() {}
    }
    expect((await (await listen(web.createWebPcm({ services: [new Guarded()] }))).ask()).status).toBe(401);
  });
});
