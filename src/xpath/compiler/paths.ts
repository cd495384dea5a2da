/** @module Location paths (section 2). */

import { Node } from '../../xml/tree/kinds.js';
import type { NodeSet } from '../model/order.js';
import type { PathSyntax, StepSyntax, Syntax } from '../syntax/ast.js';
import { asNodes, type Evaluator, type Expression, Uses, usesOf } from './expression.js';
import { compileNodeTest, Kinds, NodeTest } from './node-test.js';
import { compilePredicate, type Predicate } from './predicates.js';
import type { Scope } from './scope.js';
import { Step } from './step.js';

export type Compile = (syntax: Syntax, scope: Scope) => Expression;

export function compilePredicates(predicates: readonly Syntax[], scope: Scope, compile: Compile): Predicate[] {
  return predicates.map((syntax) => compilePredicate(syntax, (part) => compile(part, { ...scope, repeated: true })));
}

/** Whether a step is what `//` stands for. */
export function isAnyDepth({ axis, test, predicates }: StepSyntax): boolean {
  return axis === 'descendant-or-self' && test.type === 'node' && predicates.length === 0;
}

function compileSteps(syntax: readonly StepSyntax[], scope: Scope, compile: Compile): { steps: Step[]; uses: number } {
  const steps: Step[] = [];
  let uses = 0;
  syntax.forEach((step, i) => {
    const predicates = compilePredicates(step.predicates, scope, compile);
    uses |= usesOf(predicates);
    let { axis } = step;
    if (axis === 'self' && step.test.type === 'node' && predicates.length === 0) return;
    const test = compileNodeTest(step.test, axis, scope);
    if (i > 0 && isAnyDepth(syntax[i - 1]) && (axis === 'child' || axis === 'attribute')) {
      steps.pop();
      // `//x` is `descendant::x` unless a predicate counts, and then only the parents of an `x` need be listed.
      if (axis === 'child' && !predicates.some((predicate) => predicate.positional)) axis = 'descendant';
      else {
        const first = new Step(axis, test, []).first();
        const parents = new NodeTest(Kinds.Parents).and((node, context) => first(node, context) !== Node.None);
        steps.push(new Step('descendant-or-self', parents, []));
      }
    }
    steps.push(new Step(axis, test, predicates));
  });
  return { steps, uses };
}

/** For each step, whether none of its context nodes can lie below another. */
function flatness(steps: readonly Step[], startsSingle: boolean): boolean[] {
  let single = startsSingle;
  let flat = startsSingle;
  return steps.map(({ axis, single: givesOne }) => {
    const before = flat;
    const sideways = single && axis.endsWith('sibling');
    single &&= givesOne;
    flat = single || sideways || axis === 'attribute' || (flat && (axis === 'child' || axis === 'self'));
    return before;
  });
}

/** Runs steps from a set of nodes. */
function fromNodes(steps: readonly Step[], flat: readonly boolean[], start: Evaluator<NodeSet>): Evaluator<NodeSet> {
  if (steps.length === 0) return start;
  return (node, context) => {
    let nodes = start(node, context);
    for (let i = 0; i < steps.length && nodes.length > 0; i++) nodes = steps[i].apply(nodes, flat[i], context);
    return nodes;
  };
}

/** Runs steps from the context node. */
function fromContext(steps: readonly Step[]): Pick<Expression, 'run' | 'first' | 'single' | 'exists'> {
  if (steps.length === 0) return { run: (node) => [node], first: (node) => node, single: true };
  const flat = flatness(steps, true);
  const [head, last] = [steps[0], steps.at(-1)!];
  const start: Evaluator<NodeSet> = (node, context) => {
    const out: number[] = [];
    head.collect(node, context, out);
    return out;
  };
  const run = fromNodes(steps.slice(1), flat.slice(1), start);
  const single = steps.every((step) => step.single);
  if (steps.length === 1) {
    const exists: Evaluator<boolean> = (node, context) => head.exists(node, context);
    return {
      run,
      single,
      first: head.first(),
      exists: head.axis === 'child' || head.axis === 'attribute' ? undefined : exists,
    };
  }
  if (!flat.at(-1) || !/^(child|attribute|self|descendant)/.test(last.axis)) return { run, single };
  // Each context node of the last step gives nodes before those of the next, so the first found is the first.
  const parents = fromNodes(steps.slice(1, -1), flat.slice(1), start);
  const firstUnder = last.first();
  const first: Evaluator<number> = (node, context) => {
    for (const parent of parents(node, context)) {
      const found = firstUnder(parent, context);
      if (found !== Node.None) return found;
    }
    return Node.None;
  };
  return { run, first, single };
}

export function compilePath({ from, steps: syntax }: PathSyntax, scope: Scope, compile: Compile): Expression {
  const { steps, uses } = compileSteps(syntax, scope, compile);
  if (typeof from === 'object') {
    const start = compile(from, scope);
    return { type: 'nodes', uses: uses | start.uses, run: fromNodes(steps, flatness(steps, false), asNodes(start)) };
  }
  const relative = fromContext(steps);
  if (from === 'context') return { type: 'nodes', uses: uses | Uses.Node, ...relative };

  const { run, first, single } = relative;
  if (!scope.repeated || uses !== Uses.Nothing || steps.length === 0) {
    return {
      type: 'nodes',
      uses: uses | Uses.Root,
      run: (node, context) => run(context.tree.rootOf(node), context),
      first: first && ((node, context) => first(context.tree.rootOf(node), context)),
      single,
    };
  }
  // A path from the root gives the same nodes every time, so inside a loop it is evaluated once for each document.
  const newResults = (): Map<number, NodeSet> => new Map();
  const kept: Evaluator<NodeSet> = (node, context) => {
    const root = context.tree.rootOf(node);
    const results = context.keep(steps, newResults);
    if (!results.has(root)) results.set(root, run(root, context) as NodeSet);
    return results.get(root)!;
  };
  return { type: 'nodes', uses: Uses.Root, run: kept, single };
}
