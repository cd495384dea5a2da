/** @module The core function library (section 4). */

import { tokens, XML_NAMESPACE } from '../../xml/characters.js';
import { elementsById } from '../../xml/tree/ids.js';
import { Node } from '../../xml/tree/kinds.js';
import type { Name } from '../../xml/tree/names.js';
import type { Tree } from '../../xml/tree/tree.js';
import { stringValue } from '../model/nodes.js';
import { toNodeSet } from '../model/order.js';
import { stringToNumber, toStrings } from '../model/values.js';
import { asNumber, asString, type Evaluator, expression, Uses, usesOf } from './expression.js';
import { CONTEXT_NODE, define, type Definition, type Library } from './library.js';
import { characterCount, normalizeSpace, substring, translator } from './strings.js';

function nameFunction(partOf: (name: Name) => string): Definition {
  // To XPath an unresolved reference is text, which has no name.
  const nameOf = (tree: Tree, node: number): string => (tree.isUnresolved(node) ? '' : partOf(tree.name(node)));
  return define(['node'], 'string', (of) => (node, context) => nameOf(context.tree, of(node, context)), [CONTEXT_NODE]);
}

function nodeSetFunctions(): Record<string, Definition> {
  return {
    last: define([], 'number', () => (_, context) => context.size, [], Uses.Size),
    position: define([], 'number', () => (_, context) => context.position, [], Uses.Position),
    count: define(['nodes'], 'number', (nodes) => (node, context) => nodes(node, context).length),
    id: define(
      ['any'],
      'nodes',
      (ids) => (node, context) => {
        const { tree } = context;
        const value = ids(node, context);
        const index = elementsById(tree, tree.rootOf(node));
        const lists = toStrings(value, tree);
        return toNodeSet(
          tree,
          lists.flatMap(tokens).flatMap((id) => index.get(id) ?? []),
        );
      },
      [],
      Uses.Root,
    ),
    'local-name': nameFunction((name) => name.local),
    'namespace-uri': nameFunction((name) => name.uri),
    name: nameFunction((name) => name.qname),
  };
}

function stringFunctions(): Record<string, Definition> {
  const two = ['string', 'string'] as const;
  return {
    string: define(['string'], 'string', (text) => text, [CONTEXT_NODE]),
    concat: {
      least: 2,
      most: Infinity,
      compile: (args) => expression('string', usesOf(args), concatenation(args.map(asString))),
    },
    'starts-with': define(two, 'boolean', (a, b) => (node, context) => a(node, context).startsWith(b(node, context))),
    contains: define(two, 'boolean', (a, b) => (node, context) => a(node, context).includes(b(node, context))),
    'substring-before': define(two, 'string', (a, b) => (node, context) => {
      const text = a(node, context);
      return text.slice(0, Math.max(text.indexOf(b(node, context)), 0));
    }),
    'substring-after': define(two, 'string', (a, b) => (node, context) => {
      const text = a(node, context);
      const mark = b(node, context);
      const at = text.indexOf(mark);
      return at < 0 ? '' : text.slice(at + mark.length);
    }),
    substring: {
      least: 2,
      most: 3,
      compile(args) {
        const [text, start, length] = [
          asString(args[0]),
          asNumber(args[1]),
          args.length > 2 ? asNumber(args[2]) : undefined,
        ];
        return expression('string', usesOf(args), (node, context) =>
          substring(text(node, context), start(node, context), length?.(node, context)),
        );
      },
    },
    'string-length': define(['string'], 'number', (text) => (node, context) => characterCount(text(node, context)), [
      CONTEXT_NODE,
    ]),
    'normalize-space': define(['string'], 'string', (text) => (node, context) => normalizeSpace(text(node, context)), [
      CONTEXT_NODE,
    ]),
    translate: define(['string', 'string', 'string'], 'string', (text, from, to) => {
      const translate = translator();
      return (node, context) => translate(text(node, context), from(node, context), to(node, context));
    }),
  };
}

export function concatenation(parts: readonly Evaluator<string>[]): Evaluator<string> {
  return (node, context) => {
    let text = '';
    for (let i = 0; i < parts.length; i++) text += parts[i](node, context);
    return text;
  };
}

function booleanFunctions(): Record<string, Definition> {
  return {
    boolean: define(['boolean'], 'boolean', (value) => value),
    not: define(['boolean'], 'boolean', (value) => (node, context) => !value(node, context)),
    true: define([], 'boolean', () => () => true),
    false: define([], 'boolean', () => () => false),
    lang: define(
      ['string'],
      'boolean',
      (wanted) => (node, context) => {
        const { tree } = context;
        for (let at = node; at !== Node.None; at = tree.parents[at]) {
          const stated = tree.attributeValue(at, XML_NAMESPACE, 'lang');
          if (stated !== undefined)
            return `${stated}-`.toLowerCase().startsWith(`${wanted(node, context)}-`.toLowerCase());
        }
        return false;
      },
      [],
      Uses.Node,
    ),
  };
}

function numberFunctions(): Record<string, Definition> {
  return {
    number: define(['number'], 'number', (value) => value, [CONTEXT_NODE]),
    sum: define(['nodes'], 'number', (nodes) => (node, context) => {
      let sum = 0;
      for (const each of nodes(node, context)) sum += stringToNumber(stringValue(context.tree, each));
      return sum;
    }),
    floor: define(['number'], 'number', (value) => (node, context) => Math.floor(value(node, context))),
    ceiling: define(['number'], 'number', (value) => (node, context) => Math.ceil(value(node, context))),
    round: define(['number'], 'number', (value) => (node, context) => Math.round(value(node, context))),
  };
}

let library: Library | undefined;

export function coreFunction(name: string): Definition | undefined {
  library ??= new Map(
    Object.entries({ ...nodeSetFunctions(), ...stringFunctions(), ...booleanFunctions(), ...numberFunctions() }),
  );
  return library.get(name);
}
