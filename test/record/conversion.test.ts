import { describe, expect, test } from 'vitest';
import { Ccs, Result } from 'webappsupport/core';
import { parseCopybook } from 'webappsupport/record';
import { parseXml, serializeXml } from 'webappsupport/xml';
import { ebcdic } from '../support/ebcdic.js';
import { installed, run } from '../support/tools.js';
import { ADA, ADA_BYTES, ADA_XML, bytesOf, CUSTOMER, hex, thrown } from './support.js';

const customer = parseCopybook(CUSTOMER);

describe('objects', () => {
  test('a record goes both ways', () => {
    expect(customer.decode(ADA_BYTES)).toEqual(ADA);
    expect(customer.encode(ADA)).toEqual(ADA_BYTES);
  });

  test('bad data names the record, the field and the offset', () => {
    expect(thrown(() => customer.decode(ADA_BYTES.with(52, 0x40)))).toMatchObject({
      result: Result.InvalidField,
      message: 'record CUSTOMER, field ORDERS(2).SIZES(2) at offset 51: the bytes F440 are not a DISPLAY number',
    });
    expect(() => customer.decode(ADA_BYTES.subarray(1))).toThrow('has 52 bytes, but CUSTOMER takes 53');
    expect(() => customer.decode('text')).toThrow('expected a record as a Uint8Array');
  });

  test.each([
    [null, 'record CUSTOMER: expected an object'],
    [Promise.resolve(ADA), 'record CUSTOMER: expected an object'],
    [{ ORDERS: [new Date(0)] }, 'field ORDERS(1) at offset 33: expected an object'],
    [{ NAEM: 'x' }, 'there is no item named "NAEM"'],
    [{ ORDERS: [{}, {}, {}] }, 'expected an array of at most 2'],
    [{ ORDERS: [{}, { SIZES: [100] }] }, 'field ORDERS(2).SIZES(1) at offset 49, given "100": the value does not fit'],
    [{ NAME: '漢' }, 'field NAME at offset 6, given "漢": ASERIESEBCDIC has no character U+6F22'],
  ])('encoding %j is refused', (object, message) => {
    expect(() => customer.encode(object)).toThrow(message);
  });

  test('names that objects inherit are ordinary names', () => {
    const layout = parseCopybook('01 R. 05 __proto__ PIC X. 05 constructor PIC X.');
    expect(JSON.stringify(layout.decode(ebcdic('AB')))).toBe('{"__proto__":"A","constructor":"B"}');
    expect(layout.fromXml(layout.toXml(ebcdic('AB')))).toEqual(ebcdic('AB'));
    expect(layout.encode({})).toEqual(ebcdic('  '));
  });

  test('a field counts bytes in a set with wider characters', () => {
    const layout = parseCopybook('01 R. 05 A PIC X(4). 05 B PIC X.', { charset: Ccs.Utf8 });
    expect(layout.decode(Buffer.from('漢 b'))).toEqual({ A: '漢', B: 'b' });
    expect(() => layout.encode({ A: '漢字' })).toThrow('it has 6 bytes and the field 4');
    expect(() => layout.decode(Buffer.from('abcé'))).toThrow(
      'field A at offset 0: the bytes 616263C3 are not UTF-8 text',
    );
  });

  test.skipIf(!installed('iconv'))('text agrees with iconv', () => {
    const bytes = run('iconv', ['-f', 'UTF-8', '-t', 'IBM037'], 'Müller [é]!  042');
    const layout = parseCopybook('01 R. 05 A PIC X(13). 05 B PIC 999.', { charset: 'IBM037' });
    expect(layout.decode(bytes)).toEqual({ A: 'Müller [é]!', B: 42 });
  });
});

describe('REDEFINES', () => {
  const layout = parseCopybook(`01 R. 05 N PIC 9(4). 05 T REDEFINES N PIC X(4).
    05 G REDEFINES N. 10 P PIC S999 COMP. 10 Q PIC 99.`);

  test('a view that the bytes do not suit is null', () => {
    expect(layout.decode(ebcdic('none'))).toEqual({ N: null, T: 'none', G: null });
    expect(layout.encode({ N: null, T: 'none', G: null })).toEqual(ebcdic('none'));
  });

  test('bytes that suit no view are bad data', () => {
    const numbers = parseCopybook('01 R. 05 A PIC 9. 05 B REDEFINES A PIC 99 COMP.');
    expect(() => numbers.decode(bytesOf('AA'))).toThrow('field A at offset 0');
  });

  test('any one view is enough, and the rest of it is blank or zero', () => {
    expect(hex(layout.encode({ G: { Q: 7 } }))).toBe('C000F0F7');
  });

  test('a second view leaves the VALUE of a FILLER in the item that it redefines', () => {
    const date = parseCopybook(`01 R. 05 D. 10 MM PIC 99. 10 FILLER PIC X VALUE "/". 10 DD PIC 99.
      05 E REDEFINES D. 10 MONTH PIC XX. 10 FILLER PIC XXX.`);
    expect(date.encode(date.decode(ebcdic('12/31')))).toEqual(ebcdic('12/31'));
  });

  test('views that disagree are refused', () => {
    expect(() => customer.encode({ ...ADA, YEAR: 2000 })).toThrow('another REDEFINES view');
  });
});

describe('XML', () => {
  test('a record goes both ways, with its nesting', () => {
    expect(customer.toXml(ADA_BYTES)).toBe(ADA_XML);
    expect(customer.toXml(ADA)).toBe(ADA_XML);
    const document = parseXml(ADA_XML);
    for (const xml of [
      ADA_XML,
      Buffer.from(ADA_XML),
      document,
      document.documentElement,
      serializeXml(document, { indent: 2 }),
    ]) {
      expect(customer.fromXml(xml)).toEqual(ADA_BYTES);
    }
  });

  test('elements may be missing, in any order and in any case', () => {
    const record = customer.decode(
      customer.fromXml('<c><name>Bo</name><!-- x --><Cust-No> 7 </Cust-No><BALANCE/></c>'),
    );
    expect(record).toMatchObject({ 'CUST-NO': 7, NAME: 'Bo', KIND: 'R', BALANCE: 0 });
  });

  test.each([
    ['<OTHER/>', 'there is no item for the element OTHER'],
    ['<NAME/><NAME/>', 'more than once'],
    ['<ORDERS/><ORDERS/><ORDERS/>', 'more than 2 times'],
    ['<ORDERS/><ORDERS>text</ORDERS>', 'field ORDERS(2) at offset 43: a group cannot hold text'],
    ['<YEAR><b/></YEAR>', 'field YEAR at offset 25: there is no item'],
    ['<BALANCE>lots</BALANCE>', 'field BALANCE at offset 21, given "lots": the value is not a number'],
    ['<NAME hex="4"/>', 'pairs of hexadecimal digits'],
  ])('%s is refused', (content, message) => {
    expect(() => customer.fromXml(`<CUSTOMER>${content}</CUSTOMER>`)).toThrow(message);
  });

  test('hex that is no text names its field', () => {
    const layout = parseCopybook('01 R. 05 A PIC X.', { charset: Ccs.Utf8 });
    expect(() => layout.fromXml('<R><A hex="FF"/></R>')).toThrow('record R, field A at offset 0: ');
  });

  test.skipIf(!installed('xmllint'))('any name and any bytes give XML that xmllint reads, and come back', () => {
    const layout = parseCopybook('01 R. 05 1ST PIC X(6). 05 LOW PIC XX.');
    const bytes = layout.encode({ '1ST': ']]>\r<&', LOW: 'A\0' });
    const xml = layout.toXml(bytes);
    expect(String(run('xmllint', ['--xpath', 'concat(//_x0031_ST, //LOW/@hex)', '-'], xml)).trim()).toBe(']]>\r<&C100');
    expect(layout.fromXml(xml)).toEqual(bytes);
  });
});
