/**
 * @module The state of one run of a stylesheet.
 *
 * Every document that it sees, and every fragment that it turns into nodes, lies in one private tree, so that a node is
 * one integer and document order is the order of integers.
 */

import { isAllowed, locate, type Origin, type Reader, readResource } from '../../core/resources/policy.js';
import { lookAhead, whenFetched } from '../../core/resources/waiting.js';
import { quote, WebAppSupportError } from '../../core/results/error.js';
import { Result } from '../../core/results/result.js';
import { parseFetching } from '../../xml/fetching.js';
import type { Output } from '../../xml/serializer/output.js';
import { copySubtree } from '../../xml/tree/copy.js';
import { Node } from '../../xml/tree/kinds.js';
import type { Tree } from '../../xml/tree/tree.js';
import { pointedAt } from '../../xml/xinclude/pointer.js';
import { Context } from '../../xpath/compiler/expression.js';
import { elementsById } from '../../xml/tree/ids.js';
import type { Value } from '../../xpath/model/values.js';
import { type Receiver, TextCollector } from '../output/receiver.js';
import { openResult } from '../output/result.js';
import { dynamicError } from '../stylesheet/element.js';
import { SourceNamespaces } from './copying.js';
import type { Journal } from './journal.js';
import { Machine } from './machine.js';
import type { Program } from './program.js';

export interface RunOptions {
  /** By expanded name. A tree stands for its document. */
  readonly params?: ReadonlyMap<string, string | number | boolean | Tree>;
  readonly onMessage?: (message: string) => void;
  readonly onWarning?: (message: string) => void;
  /** Receives each further result. Without it, an instruction that makes one is an error. */
  readonly onResultDocument?: (href: string, output: Output, appends?: boolean) => void;
  /** Whether the built-in rules pass their parameters on. */
  readonly passParams?: boolean;
  readonly read: Reader;
  /** Whether `read` stops the run at a URL instead of blocking. */
  readonly suspends?: boolean;
}

export type Focus = Pick<Context, 'position' | 'size' | 'current'>;

/**
 * Gives the run. One that `suspends` is called again after each wait, and goes on.
 *
 * @param tree A simplified source, which the run will change and so must own.
 */
export function startTransformation(compiled: Program, tree: Tree, options: RunOptions): () => Output {
  const program = (options.suspends && compiled.resumable?.()) || compiled;
  return program.root.attempt(() => {
    const transformation = new Transformation(program, tree, options, program !== compiled);
    const finish = openResult(program.output, transformation);
    const machine = new Machine(transformation, program.main);
    return () =>
      program.root.attempt(() => {
        machine.run();
        return transformation.endings.reduce((output, end) => end(output), finish());
      });
  });
}

export class Transformation extends Context {
  out: Receiver = new TextCollector(false);
  /** The receivers that wait while content is being captured. */
  readonly waiting: Receiver[] = [];
  readonly sourceNamespaces = new SourceNamespaces(this.tree);
  /** What extensions have left for the end of the run. Each is given the principal result, and returns it. */
  readonly endings: ((principal: Output) => Output)[] = [];
  /** That of the running machine, in a run that can be suspended. */
  journal: Journal | undefined = undefined;
  /** What ended a machine. During a wait, it has yet to reach the caller. */
  failure: Error | undefined = undefined;
  /** Null while a variable is being evaluated. */
  private readonly globals: (Value | null | undefined)[];
  /** By location, or by tree for a file of the stylesheet. */
  private readonly documents = new Map<string | Tree, number>();
  /** What each reference has led to. Asking the policy again would follow every link in the path each time. */
  private readonly references = new WeakMap<Origin, Map<string, number>>();
  /** By node, the number in its generated ID, or 0. */
  private ids = new Int32Array(0);
  private lastId = 0;
  /** By root and fragment identifier. */
  private readonly parts = new Map<string, number>();

  constructor(
    readonly program: Program,
    tree: Tree,
    readonly options: RunOptions,
    readonly isResumable: boolean,
  ) {
    super(tree);
    this.globals = program.globals.map(() => undefined);
    this.documents.set(tree.originOf(Node.Root).location ?? '', Node.Root);
    program.whitespace.strip(tree, Node.Root);
  }

  warn(message: string): void {
    this.options.onWarning?.(message);
  }

  /** Nodes are numbered in the order in which they are asked about, as in libxslt. */
  idOf(node: number): string {
    if (node >= this.ids.length) {
      const known = this.ids;
      (this.ids = new Int32Array(this.tree.capacity)).set(known);
    }
    return `id${(this.ids[node] ||= ++this.lastId)}`;
  }

  /** During a wait: evaluates a part of the instruction that waits, until that part has its URLs. */
  again<T>(focus: Partial<Focus>, evaluate: () => T): Promise<T> {
    return whenFetched(() => {
      if (this.failure !== undefined) throw this.failure;
      this.journal!.rewind();
      Object.assign(this, focus);
      return evaluate();
    });
  }

  /** A global variable is evaluated when it is first used. */
  global(index: number): Value {
    return this.globals[index] ?? this.evaluateGlobal(index);
  }

  /** The root of the document that a URI reference names, or none if there is no such file, which XSLT lets pass. */
  document(reference: string, base: Origin): number {
    let known = this.references.get(base);
    if (known === undefined) this.references.set(base, (known = new Map<string, number>()));
    let root = known.get(reference);
    if (root === undefined) known.set(reference, (root = this.load(reference, base)));
    return root;
  }

  private load(reference: string, base: Origin): number {
    const resource = locate(reference, base);
    const known = this.documents.get(resource.location);
    if (known !== undefined && isAllowed(resource)) return known;
    const { read } = this.options;
    let root: number = Node.None;
    try {
      const { data, origin } = readResource(resource, read);
      root = this.adopt(parseFetching(data, { origin, read, preserveWhitespace: true, simplify: true }));
    } catch (error) {
      const absent = error instanceof WebAppSupportError && error.result === Result.FileNotFound && isAllowed(resource);
      if (!absent) throw error;
      this.warn(`document() gives no nodes: ${error.message}`);
    }
    this.documents.set(resource.location, root);
    return root;
  }

  /** The element of a document that a fragment identifier points at, or none. */
  partOf(root: number, fragment: string): number {
    const key = `${root}#${fragment}`;
    let part = this.parts.get(key);
    if (part === undefined) {
      let pointer = fragment;
      try {
        pointer = decodeURIComponent(fragment);
      } catch {
        // What is not an escape stands for itself.
      }
      if (/\(/.test(pointer) && !/element\(/.test(pointer))
        dynamicError(`document() takes an ID or element() as a fragment, not ${quote(pointer)}`);
      this.parts.set(key, (part = elementsById(this.tree, root).get(pointer) ?? pointedAt(this.tree, root, pointer)));
      if (part === Node.None) this.warn(`document() gives no nodes: no element is at ${quote(`#${pointer}`)}`);
    }
    return part;
  }

  /** The root of a document that is already parsed, as a source document of this run. */
  documentOf(tree: Tree): number {
    const key = tree.originOf(Node.Root).location ?? tree;
    if (!this.documents.has(key)) this.documents.set(key, this.adopt(tree));
    return this.documents.get(key)!;
  }

  private adopt(tree: Tree): number {
    const root = copySubtree(tree, Node.Root, this.tree, true);
    this.program.whitespace.strip(this.tree, root);
    return root;
  }

  private evaluateGlobal(index: number): Value {
    const { name, element, template } = this.program.globals[index];
    if (this.globals[index] === null)
      dynamicError(`the variable $${element.required('name')} is defined in terms of itself`);
    const given = element.xsl === 'param' ? this.options.params?.get(name) : undefined;
    if (given !== undefined) return (this.globals[index] = typeof given === 'object' ? [this.adopt(given)] : given);
    this.globals[index] = null;
    const { position, size, current, variables, journal } = this;
    const machine = new Machine(this, template);
    const finish = (): Value => {
      const [value] = machine.run();
      Object.assign(this, { position, size, current, variables, journal });
      return (this.globals[index] = value);
    };
    try {
      return finish();
    } catch (error) {
      // The variable is finished during the wait, so that nothing else runs in the middle of it.
      lookAhead(error, () => whenFetched(finish));
    }
  }
}
