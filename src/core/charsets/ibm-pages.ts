/** @module The IBM code pages that iconv-lite lacks. The tests check each against glibc's iconv. */

/** Bytes 00 to 3F, which every EBCDIC page gives the same control characters. */
const CONTROLS = [
  '\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f',
  '\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f',
  '\x80\x81\x82\x83\x84\x0a\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07',
  '\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a',
];

/** Bytes 40 to FF. */
export const IBM037 = [
  ' \xa0âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬',
  '-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@\'="',
  'Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤',
  'µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×',
  '{ABCDEFGHI\xadôöòóõ}JKLMNOPQR¹ûüùúÿ',
  '\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\x9f',
];

// The other Latin pages: the characters of IBM-037 that they replace, and with what.

export const IBM278 = ['äå¢|é!$¬ÄÅ¦`#@¤~^§[]{ö}üÖ', '{}§!`¤Å^#$öéÄÖ]ü¢[¬|ä¦å~@'] as const;
export const IBM297 = ['àç¢|éè!¬¦`#@°µ~^£§[]¨{}ù\\', '@\\°!{}§^ùµ£à[`¨¢#]¬|~éè¦ç'] as const;
export const IBM500 = ['¢|!¬^[]', '[!]^¢¬|'] as const;
export const IBM1026 = ['ç¢|!$¬Ç¦`#@"ðýþ¸~ÐÝÞ^[]¯{ö}ü\\ÖÜ', '{Ç!Ğİ^[şıÖŞÜ}`¦˛ö]$@¢¬|—ç~ğ\\ü#"'] as const;

// Bytes 40 to FF of the pages for other scripts.

export const IBM420 = [
  ' \xa0\u0651\ufe7d\u0640\ufffd\u0621\u0622\ufe82\u0623¢.<(+|',
  '&\ufe84\u0624\ufffd\ufffd\u0626\u0627\ufe8e\u0628\ufe91!$*);¬',
  '-/\u0629\u062a\ufe97\u062b\ufe9b\u062c\ufe9f\u062d¦,%_>?',
  '\ufea3\u062e\ufea7\u062f\u0630\u0631\u0632\u0633\ufeb3،:#@\'="',
  '\u0634abcdefghi\ufeb7\u0635\ufebb\u0636\ufebf\u0637',
  '\u0638jklmnopqr\u0639\ufeca\ufecb\ufecc\u063a\ufece',
  '\ufecf÷stuvwxyz\ufed0\u0641\ufed3\u0642\ufed7\u0643',
  '\ufedb\u0644\ufef5\ufef6\ufef7\ufef8\ufffd\ufffd\ufefb\ufefc\ufedf\u0645\ufee3\u0646\ufee7\u0647',
  '\u061bABCDEFGHI\xad\ufeeb\ufffd\ufeec\ufffd\u0648',
  '\u061fJKLMNOPQR\u0649\ufef0\u064a\ufef2\ufef3\u0660',
  '×\ufffdSTUVWXYZ\u0661\u0662\ufffd\u0663\u0664\u0665',
  '0123456789\ufffd\u0666\u0667\u0668\u0669\x9f',
];

export const IBM875 = [
  ' ΑΒΓΔΕΖΗΘΙ[.<(+!&ΚΛΜΝΞΟΠΡΣ]$*);^',
  '-/ΤΥΦΧΨΩΪΫ\ufffd,%_>?¨ΆΈΉ∇ΊΌΎΏ`:#@\'="',
  '΅abcdefghiαβγδεζ°jklmnopqrηθικλμ',
  '´~stuvwxyzνξοπρσ£άέήϊίόύϋώςτυφχψ',
  '{ABCDEFGHI\xadωΐΰ‘―}JKLMNOPQR±½\ufffd·’¦',
  '\\\ufffdSTUVWXYZ²§\ufffd\ufffd«¬0123456789³©\ufffd\ufffd»\x9f',
];

export const IBM1025 = [
  ' \xa0ђѓёєѕіїј[.<(+!&љњћќўџЪ№Ђ]$*);^',
  '-/ЃЁЄЅІЇЈЉ|,%_>?ЊЋЌ\xadЎЏюаб`:#@\'="',
  'цabcdefghiдефгхийjklmnopqrклмноп',
  'я~stuvwxyzрстужвьызшэщчъЮАБЦДЕФГ',
  '{ABCDEFGHIХИЙКЛМ}JKLMNOPQRНОПЯРС',
  '\\§STUVWXYZТУЖВЬЫ0123456789ЗШЭЩЧ\x9f',
];

export function ebcdicTable(page: readonly string[]): string {
  return [...CONTROLS, ...page].join('');
}

/** Bytes 80 to FF of the Greek PC page, whose lower half is ASCII. */
export const IBM851 = [
  'ÇüéâäàΆçêëèïîΈÄΉΊ\ufffdΌôöΎûùΏÖÜά£έήί',
  'ϊΐόύΑΒΓΔΕΖΗ½ΘΙ«»░▒▓│┤ΚΛΝΜ╣║╗╝ΞΟ┐',
  '└┴┬├─┼ΠΡ╚╔╩╦╠═╬ΣΤΥΦΧΨΩαβγ┘┌█▄δε▀',
  'ζηθικλμνξοπρσςτ´\xad±υφχ§ψ˛°¨ωϋΰώ■\xa0',
];
