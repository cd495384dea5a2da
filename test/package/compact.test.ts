import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { analyse, emit } from '../../scripts/compact/compile.js';
import { rewriteMembers } from '../../scripts/compact/members.js';
import { SETTINGS } from '../../scripts/compact/settings.js';
import { folderWith } from '../support/files.js';

const compilerOptions = {
  target: 'ES2023',
  lib: ['ES2023'],
  module: 'NodeNext',
  types: [],
  strict: true,
  useDefineForClassFields: false,
  skipLibCheck: true,
  rootDir: '.',
  outDir: 'out',
};

/** Compacts a program, and gives its text and what it exports as `result`. */
function compacted(code, properties = []) {
  const folder = folderWith({
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'index.ts': code,
  });
  const project = analyse(join(folder, 'tsconfig.json'), { entries: /index/, classes: /./, checked: /./, properties });
  expect(ts.getPreEmitDiagnostics(project.program).map(({ messageText }) => messageText)).toEqual([]);
  emit(project);
  const input = `import { result } from './out/index.js'; console.log(JSON.stringify(result));`;
  const printed = execFileSync(process.execPath, ['--input-type=module'], { input, cwd: folder, encoding: 'utf8' });
  return { text: readFileSync(join(folder, 'out/index.js'), 'utf8'), result: JSON.parse(printed) };
}

const BOX = 'class Box { width = 2; #depth = 3; area(): number { return this.width * this.#depth; } }';

test('fields get short names, methods become functions, and what is never called can be dropped', () => {
  const { text, result } = compacted(
    `${BOX} const { width } = new Box(); export const result = [width, new Box().area()];`,
  );
  expect(result).toEqual([2, 6]);
  expect(text).not.toMatch(/\.width|depth/);
  expect(text).toContain('export const Box$area =');
});

test.each([
  ['an interface', 'const one: { width?: number } = new Box();', 'one.width!'],
  ['an interface in an array', 'const boxes = [new Box()]; const all: { width: number }[] = boxes;', 'all[0].width'],
  [
    'the result of a callback',
    'const make = () => new Box(); const maker: () => { width: number } = make;',
    'maker().width',
  ],
  ['a constraint', 'const widthOf = <T extends { width: number }>(one: T) => one.width;', 'widthOf(new Box())'],
  [
    'a map that is iterated',
    `const pairs: Iterable<[string, { width: number }]> = new Map([['', new Box()]]);`,
    '[...pairs][0][1].width',
  ],
  ['a choice', 'const one = Date.now() > 0 ? new Box() : { width: 1 };', 'one.width'],
  ['a key', `const key = 'width' as const;`, 'new Box()[key]'],
  [
    'a key in a generic function',
    'const get = <T, K extends keyof T>(one: T, key: K) => one[key];',
    `get(new Box(), 'width')`,
  ],
  ['in', '', `'width' in new Box() ? 2 : 0`],
  ['JSON', '', 'JSON.parse(JSON.stringify(new Box())).width'],
  ['Object.keys', '', `Object.keys(new Box()).join() === 'width' ? 2 : 0`],
  [
    'a spread beside another class',
    'class Bag { weight = 7; } const both = { ...new Box(), ...new Bag() };',
    'both.width',
  ],
  ['an assignment that takes apart', 'let width = 0; ({ width } = new Box());', 'width'],
  ['an optional call', 'const one = [new Box()].at(0);', '(one?.area() ?? 0) / 3'],
  [
    'an override',
    'class Flat extends Box { override area() { return 2; } } const one: Box = new Flat();',
    'one.area()',
  ],
])('a member is still found through %s', (_, statements, expression) => {
  expect(compacted(`${BOX} ${statements} export const result: number = ${expression};`).result).toBe(2);
});

test('what a program can reach keeps its names', () => {
  expect(compacted(`${BOX} export const result = [new Box()];`).result).toEqual([{ width: 2 }]);
});

test('fields get their values in the same order', () => {
  const code = `let count = 0;
    class Row { first = ++count; second = this.first + this.step; third = ++count; constructor(readonly step: number) {} }
    const { first, second, third } = new Row(10); export const result = [first, second, third];`;
  expect(compacted(code).result).toEqual([1, 11, 2]);
});

test('only what cannot be 0 or empty is tested for its truth', () => {
  const code = `const lacks = (a?: number, b?: string, c?: {}, d?: number[]) => [a === undefined, b === undefined, c === undefined, d === undefined];
    export const result = [...lacks(0, '', 0, []), new Int32Array(1)[5] === 0];`;
  const { text, result } = compacted(code);
  expect(result).toEqual([false, false, false, false, false]);
  expect(text).toContain('c === undefined, !d]');
});

test('a listed name is shortened in plain objects', () => {
  const code = `interface Step { axis?: string } const axis = 'child', step: Step = { axis }; export const result = step.axis;`;
  const { text, result } = compacted(code, ['axis']);
  expect([result, text.includes('.axis')]).toEqual(['child', false]);
});

test.each([
  ['is public', 'export const result = { axis: 1 };'],
  [
    'is sent away',
    `const send = <T>(kind: T[], value: NoInfer<T>): unknown => value; send<{ axis: number }>([], { axis: 1 });`,
  ],
  [
    'comes from a table',
    'const table: Record<string, number> = {}; const step: { axis?: number; of: 1 } = { ...table, of: 1 }; step.axis;',
  ],
])('the build stops at a listed name that %s', (_, code) => {
  expect(() => compacted(code, ['axis'])).toThrow(
    /"axis" is listed to be shortened, but must stay because of .*index.ts:1/,
  );
});

test(
  'the source still passes the type checker if the chosen members of its classes are renamed',
  { timeout: 240_000 },
  () => {
    const { program, checker, sources, chosen } = analyse('tsconfig.json', { ...SETTINGS, properties: [] });
    const members = [...chosen.names.keys(), ...chosen.functions.keys()].filter(({ name }) => ts.isIdentifier(name));
    expect(members.length).toBeGreaterThan(300);
    const names = new Map(members.map((member) => [member, `${member.name.text}$`]));
    const rename = rewriteMembers(checker, { names, functions: new Map() }, () => undefined);
    const { transformed } = ts.transform(sources, [rename]);
    const texts = new Map(transformed.map((source) => [source.fileName, ts.createPrinter().printFile(source)]));

    const options = { ...program.getCompilerOptions(), noEmit: true };
    const host = ts.createCompilerHost(options);
    host.getSourceFile = (name, version) =>
      ts.createSourceFile(name, texts.get(name) ?? ts.sys.readFile(name), version);
    const faults = ts.getPreEmitDiagnostics(ts.createProgram(program.getRootFileNames(), options, host));
    expect(
      faults.map(({ file, messageText }) => `${file?.fileName}: ${messageText.messageText ?? messageText}`),
    ).toEqual([]);
  },
);

test('the imports that it adds close no circle, in which a function could be called before it is there', () => {
  const files = readdirSync('dist/lib', { recursive: true }).filter((name) => name.endsWith('.js'));
  const done = new Set();
  function follow(file, path) {
    expect(path).not.toContain(file);
    if (done.has(file)) return;
    for (const [, name] of readFileSync(file, 'utf8').matchAll(/^(?:import|export) [^;]*? from '(\.[^']+\.js)'/gm))
      follow(join(dirname(file), name), [...path, file]);
    done.add(file);
  }
  for (const name of files) follow(join('dist/lib', name), []);
  expect(done.size).toBe(files.length);
});
