/** @module Finding a name, in any case, among the members of an object and of the objects around it. */

type Members = Readonly<Record<string, unknown>>;

export function isObject(value: unknown): value is Members {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export class Scope {
  private spellings: Map<string, string> | undefined;

  constructor(
    readonly members: object,
    private readonly outer?: Scope,
    /** The array that `members` is an entry of. */
    readonly list?: readonly unknown[],
  ) {}

  /** Only an object's own members count, so `constructor` is a name like any other. */
  own(name: string): unknown {
    const members = this.members as Members;
    if (Array.isArray(members)) return undefined;
    if (Object.hasOwn(members, name)) return members[name];
    if (this.spellings === undefined) {
      this.spellings = new Map();
      for (const key of Object.keys(members)) this.spellings.set(key.toLowerCase(), key);
    }
    const key = this.spellings.get(name.toLowerCase());
    return key === undefined ? undefined : members[key];
  }

  /** The nearest member of this name or, for `a.b`, the member `b` of the nearest `a`. */
  find(name: string): unknown {
    const value = this.nearest(name);
    if (value !== undefined || !name.includes('.')) return value;
    const [first, ...rest] = name.split('.');
    return rest.reduce(memberOf, this.nearest(first));
  }

  private nearest(name: string): unknown {
    const value = this.own(name);
    return value === undefined ? this.outer?.nearest(name) : value;
  }
}

export function memberOf(value: unknown, name: string): unknown {
  return isObject(value) ? new Scope(value).own(name) : undefined;
}
