/** @module From libxml2's findings to one error that lists them. */

import type { Origin, Reader } from '../../core/resources/policy.js';
import { type Position, WebAppSupportError } from '../../core/results/error.js';
import { Result } from '../../core/results/result.js';
import { parseDocument } from '../parser/parse.js';
import { type ChildElements, childElementsOf } from '../tree/child-elements.js';
import { Node } from '../tree/kinds.js';
import type { Tree } from '../tree/tree.js';
import { type Fault, MOST_FAULTS } from './protocol.js';

export interface Finding extends Position {
  readonly message: string;
}

/** Its position is that of the first finding. */
export class ValidationError extends WebAppSupportError {
  readonly #findings: readonly Finding[];

  /** @param file The file that the heading is about, which the list need not name. */
  constructor(heading: string, file: string | undefined, findings: readonly Finding[]) {
    const lines = findings.map((finding) => {
      const where = [finding.line && `line ${finding.line}`, finding.file !== file && finding.file].filter(Boolean);
      return `\n${where.length > 0 ? `${where.join(' of ')}: ` : ''}${finding.message}`;
    });
    const more = findings.length >= MOST_FAULTS ? `\nthe list ends after ${findings.length} errors` : '';
    super(Result.ParseError, `${heading}:${lines.join('')}${more}`, findings[0] ?? { file });
    this.#findings = findings;
  }

  get findings(): readonly Finding[] {
    return this.#findings;
  }
}

/** The findings are the document's, and not its schema's. */
export class InvalidDocument extends ValidationError {}

/** A tree that knows where its elements start. libxml2 does not: it has no columns, and guesses beyond line 65,535. */
export class LocatedTree {
  readonly tree: Tree;
  readonly elementsIn: ChildElements;
  readonly #positions = new Map<number, () => Position>();

  constructor(data: string | Uint8Array, origin: Origin, read: Reader, skipExternalEntities = false) {
    const positions = this.#positions;
    const options = { origin, read, positions, skipExternalEntities, preserveWhitespace: true, simplify: true };
    this.tree = parseDocument(data, options);
    this.elementsIn = childElementsOf(this.tree);
  }

  positionOf(element: number): Position | undefined {
    return this.#positions.get(element)?.();
  }

  positionAt(path: readonly number[]): Position | undefined {
    return this.positionOf(path.reduce((parent, rank) => this.elementsIn(parent)[rank] ?? Node.None, Node.Root));
  }
}

/** @param exact Where the fault lies, if that is known better than libxml2 knows it. */
export function findingOf({ message, line, column }: Fault, file: string | undefined, exact?: Position): Finding {
  const text = message
    .replace(/^Excessive depth in document: (\d+).*/s, 'a document with more than $1 levels cannot be validated')
    .replace(/^Maximum entity amplification.*/s, 'the entities expand further than can be validated')
    .replace(/\s+/g, ' ')
    .trim();
  return { message: text, ...(exact ?? { file, line: line || undefined, column: column || undefined }) };
}
