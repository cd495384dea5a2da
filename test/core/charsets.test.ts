import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { Ccs, lastError, registerCharset, Result, setTranslation } from 'webappsupport/core';
import { charsetByName, charsetByNumber } from '../../src/core/charsets/registry.js';
import { installed, run } from '../support/tools.js';

const allBytes = Uint8Array.from(Array(256).keys());

describe.skipIf(!installed('iconv'))('against iconv', () => {
  const known = (bytes, name) =>
    spawnSync('iconv', ['-c', '-f', name, '-t', 'UTF-8'], { input: bytes }).stdout.toString();

  test.each(
    Object.entries({
      5: 'ASCII',
      13: 'ISO-8859-1',
      14: 'IBM1026',
      15: 'ISO-8859-9',
      16: 'IBM037',
      18: 'CP850',
      19: 'IBM875',
      20: 'ISO-8859-7',
      21: 'CP851',
      27: 'ISO-8859-2',
      28: 'CP852',
      29: 'IBM1025',
      30: 'ISO-8859-5',
      31: 'CP866',
      32: 'WINDOWS-1251',
      33: 'WINDOWS-1250',
      34: 'IBM420',
      36: 'CP437',
      37: 'WINDOWS-1252',
      39: 'CP297',
      43: 'WINDOWS-1254',
      44: 'CP857',
      45: 'WINDOWS-1253',
      48: 'ISO-8859-15',
      51: 'IBM278',
    }),
  )('every byte of set %s is that of %s', (ccs, name) => {
    const text = known(allBytes, name);
    for (const charset of [charsetByNumber(Number(ccs)), charsetByName(name)]) {
      expect(charset.decodeLoosely(allBytes).replaceAll('\uFFFD', '')).toBe(text);
      expect(known(charset.encode(text), name)).toBe(text);
    }
  });

  test('the default EBCDIC is IBM-500 with the two bars exchanged', () => {
    const expected = [...known(allBytes, 'IBM500')];
    [expected[0x6a], expected[0xbb]] = ['|', '¦'];
    for (const ccs of [0, 4, 12]) expect(charsetByNumber(ccs).decode(allBytes)).toBe(expected.join(''));
  });

  test('Latin-9 EBCDIC holds all of ISO-8859-15, with the euro where IBM-1148 has it', () => {
    const charset = charsetByNumber(Ccs.Latin9Ebcdic);
    expect([...charset.decode(allBytes)].sort()).toEqual([...known(allBytes, 'ISO-8859-15')].sort());
    expect(known(charset.encode('€'), 'IBM1148')).toBe('€');
  });

  test.each([
    [Ccs.CodePage932, 'CP932', '注文ｶﾅ a'],
    [Ccs.EucJp, 'EUC-JP', '注文かな a'],
    [Ccs.WinBig5, 'BIG5', '訂單 a'],
    [Ccs.Gb2312, 'GB2312', '订单 a'],
    [Ccs.Ucs2, 'UTF-16BE', '订单😀'],
    [Ccs.Ucs2Nt, 'UTF-16LE', '订单😀'],
  ])('set %d is %s', (ccs, name, text) => {
    const bytes = run('iconv', ['-f', 'UTF-8', '-t', name], text);
    expect(Buffer.from(charsetByNumber(ccs).encode(text))).toEqual(bytes);
    expect(charsetByNumber(ccs).decode(bytes)).toBe(text);
  });
});

test('nothing is replaced silently, in either direction', () => {
  expect(() => charsetByNumber(Ccs.Latin1Iso).encode('5 €')).toThrow(/U\+20AC/);
  expect(() => charsetByNumber(Ccs.Ebcdic).encode('😀')).toThrow(/U\+1F600/);
  expect(() => charsetByNumber(Ccs.Utf8).encode('\uD800')).toThrow(/U\+D800/);
  expect(() => charsetByNumber(Ccs.Utf8).decode(Uint8Array.of(0xef, 0xbf, 0xbd, 0x41, 0xff))).toThrow(/character 2 /);
  expect(() => charsetByNumber(Ccs.UsAscii).decode(Uint8Array.of(0xe9))).toThrow(/US-ASCII/);
  expect(charsetByNumber(Ccs.Utf8).decode(Uint8Array.of(0xef, 0xbf, 0xbd))).toBe('\uFFFD');
});

test('ways of writing bytes as text are not character sets', () => {
  for (const name of ['base64', 'hex', 'UTF-7', 'constructor', 'toString', '__proto__']) {
    expect(charsetByName(name)).toBeUndefined();
  }
});

test('a set with no public table is -15 until it is registered', () => {
  expect(setTranslation(Ccs.LocalEbcdic, 0)).toBe(Result.CharsetNotAvailable);
  expect(lastError().message).toMatch(/registerCharset/);
  registerCharset(Ccs.LocalEbcdic, { table: allBytes.toReversed(), names: ['x-local'] });
  expect(setTranslation(Ccs.LocalEbcdic, 0)).toBe(Result.Ok);
  expect([...charsetByName('X-LOCAL').encode('A')]).toEqual([255 - 65]);
});

test('registering replaces a built-in set under all of its names', () => {
  registerCharset(Ccs.Ibm297, String.fromCharCode(...allBytes));
  expect(charsetByName('cp297').decode(Uint8Array.of(65))).toBe('A');
});

test('a definition that cannot work is refused', () => {
  for (const definition of ['abc', { table: [1] }, {}, null, 42, { table: allBytes, names: 'x' }]) {
    expect(() => registerCharset(900, definition)).toThrow(/registerCharset/);
  }
});

test('finding the character that a set lacks takes no memory for each one before it', () => {
  const program = `import { decodeUtf8, lastError, ref } from 'webappsupport';
    decodeUtf8(4, 'a'.repeat(1e7) + '€', 0, ref(new Uint8Array()), ref(0));
    console.log(lastError().message);`;
  const args = ['--max-old-space-size=80', '--input-type=module', '-e', program];
  const { stdout } = spawnSync(process.execPath, args, { cwd: import.meta.dirname, encoding: 'utf8' });
  expect(stdout).toBe('ASERIESEBCDIC has no character U+20AC\n');
});
