/** @module The comparison operators, which on node-sets ask whether any node will do (section 3.4). */

import { Node } from '../../xml/tree/kinds.js';
import { Texts } from '../../xml/tree/texts.js';
import { stringValue, stringValueIn } from '../model/nodes.js';
import type { NodeSet } from '../model/order.js';
import { isNodeSet, stringToNumber, toBoolean, toNumber, toString, type Value } from '../model/values.js';
import type { Comparison } from '../syntax/ast.js';
import { asFirstNode, asNumber, asString, type Context, type Evaluator, type Expression } from './expression.js';

const MIRRORED = { '=': '=', '!=': '!=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;

/** Above this size, a node-set's strings are put in a table that is kept, since a join will ask for it again and again. */
const LARGE = 8;

function compareNumbers(operator: Comparison, a: number, b: number): boolean {
  switch (operator) {
    case '=':
      return a === b;
    case '!=':
      return a !== b;
    case '<':
      return a < b;
    case '<=':
      return a <= b;
    case '>':
      return a > b;
    case '>=':
      return a >= b;
  }
}

function isEquality(operator: Comparison): boolean {
  return operator === '=' || operator === '!=';
}

function compareNodeSets(operator: Comparison, a: NodeSet, b: NodeSet, context: Context): boolean {
  const { tree } = context;
  if (a.length === 0 || b.length === 0) return false;
  if (b.length === 1) return compareNodes(operator, a, stringValue(tree, b[0]), context);
  if (!isEquality(operator)) {
    // Some pair compares so exactly if some node compares so with the most favourable number of the other side.
    const numbers = b.map((node) => stringToNumber(stringValue(tree, node))).filter((number) => !Number.isNaN(number));
    return (
      numbers.length > 0 &&
      compareNodes(
        operator,
        a,
        numbers.reduce((x, y) => (operator[0] === '<' ? Math.max(x, y) : Math.min(x, y))),
        context,
      )
    );
  }
  if (a.length > b.length) return compareNodeSets(operator, b, a, context);
  if (b.length <= LARGE) return b.some((node) => compareNodes(operator, a, stringValue(tree, node), context));
  const texts = context.keep(b, () => {
    const made = new Texts();
    for (const node of b) stringValueIn(made, tree, node);
    made.closed = true;
    return made;
  });
  // Every text differs from one of any two.
  if (operator === '!=' && texts.size > 2) return true;
  return a.some((node) => (stringValueIn(texts, tree, node) !== 0) === (operator === '='));
}

function compareNodes(operator: Comparison, nodes: NodeSet, other: Value, context: Context): boolean {
  const { tree } = context;
  if (isNodeSet(other)) return compareNodeSets(operator, nodes, other, context);
  if (typeof other === 'boolean') return compareNumbers(operator, Number(nodes.length > 0), Number(other));
  if (typeof other !== 'number' && isEquality(operator)) {
    const text = toString(other, tree);
    const wanted = operator === '=';
    for (let i = 0; i < nodes.length; i++) if ((stringValue(tree, nodes[i]) === text) === wanted) return true;
    return false;
  }
  const number = toNumber(other, tree);
  for (let i = 0; i < nodes.length; i++) {
    if (compareNumbers(operator, stringToNumber(stringValue(tree, nodes[i])), number)) return true;
  }
  return false;
}

function compareValues(operator: Comparison, a: Value, b: Value, context: Context): boolean {
  const { tree } = context;
  if (typeof a === 'number' && typeof b === 'number') return compareNumbers(operator, a, b);
  if (isNodeSet(a)) return compareNodes(operator, a, b, context);
  if (isNodeSet(b)) return compareNodes(MIRRORED[operator], b, a, context);
  const asNodeSet = typeof a === 'object' || typeof b === 'object';
  if ((isEquality(operator) || asNodeSet) && (typeof a === 'boolean' || typeof b === 'boolean')) {
    return compareNumbers(operator, Number(toBoolean(a)), Number(toBoolean(b)));
  }
  if (!isEquality(operator) || typeof a === 'number' || typeof b === 'number') {
    return compareNumbers(operator, toNumber(a, tree), toNumber(b, tree));
  }
  return (toString(a, tree) === toString(b, tree)) === (operator === '=');
}

export function compileComparison(operator: Comparison, left: Expression, right: Expression): Evaluator<boolean> {
  const isScalar = ({ type }: Expression): boolean => type === 'string' || type === 'number';
  if (isScalar(left) && right.single) return compileComparison(MIRRORED[operator], right, left);
  if (isScalar(right) && (isScalar(left) || left.single)) {
    const first = left.single ? asFirstNode(left) : undefined;
    if (isEquality(operator) && left.type !== 'number' && right.type === 'string') {
      const [a, b, wanted] = [asString(left), asString(right), operator === '='];
      if (first === undefined) return (node, context) => (a(node, context) === b(node, context)) === wanted;
      return (node, context) => {
        const found = first(node, context);
        return found !== Node.None && (stringValue(context.tree, found) === b(node, context)) === wanted;
      };
    }
    // No node gives NaN, which is unequal to everything, while a comparison with no node is always false.
    if (first === undefined || operator !== '!=') {
      const [a, b] = [asNumber(left), asNumber(right)];
      return (node, context) => compareNumbers(operator, a(node, context), b(node, context));
    }
  }
  const [a, b] = [left.run, right.run];
  return (node, context) => compareValues(operator, a(node, context), b(node, context), context);
}
