/** @module The subcommand `merge`. */

import { namedCharset } from '../core/charsets/decoding.js';
import { fail } from '../core/error.js';
import { Result } from '../core/result.js';
import { csvToJson, xmlToJson } from '../json/index.js';
import { jsonToValue } from '../json/values.js';
import { declaringUtf8, decodeTemplate } from '../merge/decode.js';
import { compileTemplate } from '../merge/index.js';
import { type Command, OUTPUT_FLAG, readInput, writeOutput } from './command.js';
import { csvOptions, DATA_FLAGS, formatOf } from './data-format.js';

/** The members of the top element, which also answers to its own name. */
function xmlData(data: Buffer, file: string | undefined): object {
  const document = jsonToValue(xmlToJson(data, { file, keepStrings: true, removeNamespaces: true }), {}) as object;
  const [name, top] = Object.entries(document)[0] as [string, string | object];
  if (typeof top === 'string') return document;
  // Not enumerable, so that a loop without a label does not take it for one more list.
  return Object.hasOwn(top, name) ? top : Object.defineProperty(top, name, { value: top });
}

export const merge: Command = {
  operands: 'TEMPLATE DATA',
  summary: 'Fill the $REPLACE tags of TEMPLATE from DATA, which is JSON, XML or CSV. The result is in UTF-8.',
  flags: {
    'no-escape': { help: 'insert values as they are, without escaping them for HTML' },
    'template-encoding': { value: 'NAME', help: "the template's character set, if it is not detected" },
    ...DATA_FLAGS,
    ...OUTPUT_FLAG,
  },
  async run([templateName, dataName], flags) {
    const source = await readInput(templateName);
    const charset = namedCharset(flags['template-encoding']?.at(-1));
    const text = decodeTemplate(source.data, { charset, file: source.file });
    const template = compileTemplate(declaringUtf8(text), { file: source.file });
    const { data, file } = await readInput(dataName);
    const values = {
      xml: () => xmlData(data, file),
      csv: (): unknown => JSON.parse(csvToJson(data, csvOptions(file, flags))),
      json: () => jsonToValue(data, { file, charset: namedCharset(flags.encoding?.at(-1)) }),
    }[formatOf(data, file, flags)]();
    if (typeof values !== 'object' || values === null) {
      fail(Result.InvalidField, 'the data must be a JSON object or array', { file });
    }
    writeOutput(template.render(values, { escape: !flags['no-escape'] }), flags.output);
  },
};
