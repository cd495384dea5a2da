import { execFileSync } from 'node:child_process';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';

function bundle(contents, minify = true) {
  const options = { bundle: true, minify, write: false, platform: 'node', format: 'esm' };
  return buildSync({ ...options, stdin: { contents, resolveDir: process.cwd() } }).outputFiles[0];
}

test.each([
  ['encodeBinary64', 25_000],
  ['mergeData', 35_000],
  ['parseXmlDocument, getNodesByXpath', 140_000],
  ['parseXml, select', 140_000],
])('%s from the root export bundles to at most %d bytes', (names, most) => {
  expect(bundle(`export { ${names} } from 'webappsupport';`).contents.length).toBeLessThanOrEqual(most);
});

test('a bundle runs by itself', () => {
  const { text } = bundle(
    `import { parseXml, evaluate } from 'webappsupport'; console.log(evaluate(parseXml('<a>6</a>'), 'a * 7'));`,
  );
  expect(execFileSync(process.execPath, ['--input-type=module'], { input: text, encoding: 'utf8' })).toBe('42\n');
});

test('a stack trace from a bundle that is not minified names the functions and their classes', () => {
  const { text } = bundle(
    `import { parseXml } from 'webappsupport'; try { parseXml('<a>'); } catch (error) { console.log(error.stack); }`,
    false,
  );
  const stack = execFileSync(process.execPath, ['--input-type=module'], { input: text, encoding: 'utf8' });
  expect(stack).toMatch(/at Scanner\$fail [^]*at Parser\$content [^]*at parseDocument [^]*at parseXml /);
});

test('importing the xml module, and parsing with it, loads no dependency', () => {
  const hook = `export function load(url, context, next) { if (url.includes('/node_modules/')) throw new Error(url); return next(url, context); }`;
  const script = `import { createRequire, register } from 'node:module';
    register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)});
    const { parseXml } = await import('webappsupport/xml');
    console.log(String(parseXml(Buffer.from('<a>é</a>'))), Object.keys(createRequire(process.cwd()).cache).length);`;
  expect(execFileSync(process.execPath, ['--input-type=module'], { input: script, encoding: 'utf8' })).toBe(
    '<a>é</a> 0\n',
  );
});
