import { expect, test } from 'vitest';
import { jsonToXml, xmlToJson } from 'webappsupport/json';
import { CanonicalMethod, parseXml, serializeXml } from 'webappsupport/xml';
import { evaluate, select } from 'webappsupport/xpath';
import { seeded } from '../support/random.js';
import { installed, run } from '../support/tools.js';
import { rootRule, transformed } from '../support/xslt.js';

const seeds = [1, 2, 3, 4];

/** Different names of every length, many of them the start of another. */
function names({ pick, times }, count) {
  const made = new Set();
  while (made.size < count) made.add(pick([...'abé中']) + times(9, () => pick([...'ab01-é𐀀'])).join(''));
  return [...made];
}

test.skipIf(!installed('xmllint')).each(seeds)(
  'thousands of names and namespaces are as xmllint has them (%d)',
  (seed) => {
    const random = seeded(seed);
    const all = names(random, 5000);
    const prefixes = all.slice(0, 700);
    const declarations = prefixes.map((prefix, i) => ` xmlns:${prefix}="urn:${i % 300}"`).join('');
    const attributes = all.slice(0, 1500).map((name) => ` ${random.pick(prefixes)}:${name}="v" ${name}="w"`);
    const children = all.map((name) => `<${random.pick(prefixes)}:${name}/>`);
    const source = `<r${declarations}${attributes.join('')}>${children.join('')}</r>`;
    const doc = parseXml(source);
    expect(serializeXml(doc)).toBe(source);
    expect(serializeXml(doc, { canonical: CanonicalMethod.Inclusive })).toBe(
      String(run('xmllint', ['--c14n', '-'], source)),
    );
    expect(serializeXml(doc, { canonical: CanonicalMethod.Exclusive })).toBe(
      String(run('xmllint', ['--exc-c14n', '-'], source)),
    );
  },
);

test.each(seeds)('a repeat is found among thousands of attributes (%d)', (seed) => {
  const random = seeded(seed);
  const all = names(random, 3000);
  const tag = `<r xmlns:p="u" xmlns:q="u" ${all.map((name) => `p:${name}=""`).join(' ')}`;
  const again = random.pick(all);
  expect(() => parseXml(`${tag} p:${again}=""/>`)).toThrow(`p:${again} is given twice`);
  expect(() => parseXml(`${tag} q:${again}=""/>`)).toThrow(`q:${again} is given twice, under two prefixes`);
});

test.each(['1a', '-a', '.a', ':a', 'a:', 'a:1', 'a:-b', 'a::b', 'a:b:c', '\u00b7a', 'a:\u00b7'])(
  '%s is no name',
  (name) => {
    expect(() => parseXml(`<r xmlns:a="${name}"><${name}/></r>`)).toThrow('is not a valid name');
  },
);

test.each(seeds)('attributes that are set, moved and removed behave as a map does (%d)', (seed) => {
  const random = seeded(seed);
  const all = names(random, 150);
  const elements = parseXml('<r><a/><b/></r>').documentElement.children;
  const models = [new Map(), new Map()];
  for (let step = 0; step < 3000; step++) {
    const [at, name, uri] = [random.below(2), random.pick(all), random.pick(['', 'u'])];
    const [element, model, qname] = [elements[at], models[at], uri === '' ? `n${name}` : `p:${name}`];
    const action = random.below(5);
    if (action < 3) {
      element.setAttribute(qname, String(step), uri);
      model.set(qname, String(step));
    } else if (model.has(qname)) {
      if (action === 3) element.removeAttribute(qname, uri);
      else {
        elements[1 - at].appendChild(element.attributes.find(({ nodeName }) => nodeName === qname));
        models[1 - at].delete(qname);
        models[1 - at].set(qname, model.get(qname));
      }
      model.delete(qname);
    }
    expect(element.getAttribute(qname, uri)).toBe(model.get(qname) ?? null);
  }
  const pairsOf = ({ attributes }) => attributes.map(({ nodeName, nodeValue }) => [nodeName, nodeValue]);
  expect(elements.map(pairsOf)).toEqual(models.map((model) => [...model]));
});

test.each(seeds)('joins and keys find equal values however they are written (%d)', (seed) => {
  const random = seeded(seed);
  const values = ['', ...names(random, 400)];
  const [left, right] = [0, 1].map(() => Array.from({ length: 300 }, () => random.pick(values)));
  const written = (value) =>
    random.pick([value, `<![CDATA[${value}]]>`, [...value].map((c) => `<i>&#${c.codePointAt(0)};</i>`).join('')]);
  const source = `<r>${left.map((v) => `<a v="${v}"/>`).join('')}${right.map((v) => `<b>${written(v)}</b>`).join('')}</r>`;
  const doc = parseXml(source);
  const shared = left.filter((value) => right.includes(value));
  expect(select(doc, '//a/@v[. = //b]').map(({ nodeValue }) => nodeValue)).toEqual(shared);
  expect(evaluate(doc, 'count(//a[@v != //b])')).toBe(300);
  const counting = `<xsl:for-each select="//a"><xsl:value-of select="count(key('k', @v))"/>,</xsl:for-each>`;
  expect(
    transformed(rootRule(counting, '<xsl:output method="text"/><xsl:key name="k" match="b" use="."/>'), source),
  ).toBe(left.map((value) => `${right.filter((other) => other === value).length},`).join(''));
});

test('an object with thousands of members comes back from XML', () => {
  const object = { r: Object.fromEntries(names(seeded(1), 6000).map((name) => [name, `${name} <&>`.repeat(3)])) };
  expect(JSON.parse(xmlToJson(jsonToXml(JSON.stringify(object))))).toEqual(object);
});
