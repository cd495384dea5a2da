/** @module A start tag that can still be given attributes and namespaces. */

import { expandedName, type Name } from '../../xml/tree/names.js';
import { Texts } from '../../xml/tree/texts.js';
import { type Namespaces, NO_NAMESPACES } from './receiver.js';

/** Above this many attributes, a repeated name is looked up instead of searched for. */
const FEW = 16;

export class PendingTag {
  /** Absent when no tag is pending. */
  name: Name | undefined = undefined;
  namespaces = NO_NAMESPACES;
  count = 0;
  readonly names: Name[] = [];
  readonly values: string[] = [];
  /** Whether any attribute is in a namespace. */
  qualified = false;
  /** Numbers the attributes' expanded names from 1, in the order of `names`. */
  private positions: Texts | undefined = undefined;
  private ownsNamespaces = false;

  start(name: Name, namespaces: Namespaces): void {
    this.name = name;
    this.namespaces = namespaces;
    this.count = 0;
    this.qualified = this.ownsNamespaces = false;
    this.positions = undefined;
  }

  namespace(prefix: string, uri: string): void {
    if (this.name === undefined) return;
    if (!this.ownsNamespaces) this.namespaces = [...this.namespaces];
    this.ownsNamespaces = true;
    (this.namespaces as [string, string][]).push([prefix, uri]);
  }

  /** A later attribute replaces an earlier one of the same name. */
  attribute(name: Name, value: string): void {
    if (this.name === undefined) return;
    const { names, count } = this;
    let at = 0;
    if (count < FEW) while (at < count && (names[at].local !== name.local || names[at].uri !== name.uri)) at++;
    else {
      const positions = (this.positions ??= new Texts());
      const positionOf = ({ uri, local }: Name): number => positions.ofText(expandedName(uri, local)) - 1;
      if (positions.size === 1) names.slice(0, count).forEach(positionOf);
      at = positionOf(name);
    }
    names[at] = name;
    this.values[at] = value;
    if (at === count) this.count++;
    if (name.uri !== '') this.qualified = true;
  }
}
