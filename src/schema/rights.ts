import type { Resource } from '../asm/model/resource.js';
import { BUILT_IN_ROLES, type Config } from '../settings/config.js';

/** What a caller's roles add up to: all that any of them allows. */
export class Rights {
  readonly mutations: ReadonlySet<string> | 'all';
  readonly hidden: ReadonlySet<Resource>;
  /** The same for rights that allow the same. */
  readonly key: string;

  constructor(
    readonly roles: readonly string[],
    defined: Config['roles'],
  ) {
    const all = roles.map((name) => defined.get(name));
    if (all.length === 0 || !all.every((role) => role !== undefined))
      throw new TypeError(`These are not all roles: ${roles}.`);
    const named = all.flatMap(({ mutations }) => (mutations === 'all' ? [] : mutations)).sort();
    this.mutations = all.some(({ mutations }) => mutations === 'all') ? 'all' : new Set(named);
    const hidden = all[0]?.hide.filter((type) => all.every(({ hide }) => hide.includes(type)));
    this.hidden = new Set(hidden);
    this.key = JSON.stringify([
      this.mutations === 'all' ? 'all' : [...this.mutations],
      [...this.hidden].map(({ name }) => name).sort(),
    ]);
  }

  get mayWrite(): boolean {
    return this.mutations === 'all' || this.mutations.size > 0;
  }

  /** Whether these allow all that the others do. */
  includes({ mutations, hidden }: Rights): boolean {
    const runsAll =
      mutations === 'all'
        ? this.mutations === 'all'
        : [...mutations].every((name) => this.mayRun(name));
    return runsAll && [...this.hidden].every((type) => hidden.has(type));
  }

  mayRun(mutation: string): boolean {
    return this.mutations === 'all' || this.mutations.has(mutation);
  }
}

export const READ_RIGHTS = new Rights(['read'], BUILT_IN_ROLES);
export const WRITE_RIGHTS = new Rights(['write'], BUILT_IN_ROLES);
