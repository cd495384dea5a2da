/** @module What a non-validating parser keeps of a DTD: entities and attribute lists. */

import type { Origin } from '../../core/resources/policy.js';

export interface Entity {
  /** As it is referred to, such as `&name;` or `%name;`. */
  readonly reference: string;
  /** The replacement text of an internal entity. */
  readonly text?: string;
  readonly systemId?: string;
  /** Empty if there is none. */
  readonly publicId?: string;
  /** Of an unparsed entity. */
  readonly notation?: string;
  /** Where the declaration stands, which is the base of `systemId`. */
  readonly origin: Origin;
  /** Whether a standalone document must do without it. */
  readonly declaredExternally: boolean;
}

export interface AttributeList {
  /** The declared type of each attribute, such as `CDATA` or `ID`. */
  readonly types: Map<string, string>;
  readonly defaults: { readonly name: string; readonly value: string }[];
}

export class Dtd {
  readonly entities = new Map<string, Entity>();
  readonly parameterEntities = new Map<string, Entity>();
  /** By element name. */
  attributeLists = new Map<string, AttributeList>();
  /** Whether declarations may lie beyond the internal subset, so that an unknown entity is no fault (section 4.1). */
  open = false;
  /** Why the external subset was not read, if it was not. */
  skipped: string | undefined;
  /** The entities that a skipped subset is known to declare. */
  known: ((name: string) => Entity | undefined) | undefined;

  entity(name: string): Entity | undefined {
    return this.entities.get(name) ?? this.known?.(name);
  }
}

/** Why a reference to an entity that the DTD lacks has no value. */
export function notDeclared(dtd: Dtd | undefined, name: string): string {
  return `the entity &${name}; is not declared${dtd?.skipped === undefined ? '' : `: ${dtd.skipped}`}`;
}

/** The further normalisation of attributes whose type is not CDATA (section 3.3.3). */
export function collapseSpaces(value: string): string {
  return value.includes(' ') ? value.split(' ').filter(Boolean).join(' ') : value;
}
