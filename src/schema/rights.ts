import type { Resource } from '../asm/model/resource.js';
import { BUILT_IN_ROLES, type Config, type Role } from '../settings/config.js';

/** Stands for every appliance that no role names. It is not a valid key. */
const ANY_OTHER = '*';

type Mutations = ReadonlySet<string> | 'all';

function mutationsOf(roles: readonly Role[]): Mutations {
  if (roles.some(({ mutations }) => mutations === 'all')) return 'all';
  return new Set(roles.flatMap(({ mutations }) => mutations).sort());
}

const hiddenByAll = (roles: readonly Role[]) =>
  roles[0]?.hide.filter((type) => roles.every(({ hide }) => hide.includes(type))) ?? [];

const allows = (mutations: Mutations | undefined, name: string) =>
  mutations === 'all' || mutations?.has(name) === true;

/** What a caller's roles add up to: on each appliance, all that any of its roles there allows. */
export class Rights {
  /** Those that it may run on some appliance. */
  readonly mutations: Mutations;
  /** Those that it may not see on some appliance. An answer spans them, so these are hidden on all. */
  readonly hidden: ReadonlySet<Resource>;
  /** The same for rights that allow the same. */
  readonly key: string;
  /** It has no entry for an appliance that is out of reach. */
  readonly #byAppliance: ReadonlyMap<string, Mutations>;

  constructor(
    readonly roles: readonly string[],
    defined: Config['roles'],
  ) {
    const all = roles.map((name) => defined.get(name));
    if (all.length === 0 || !all.every((role) => role !== undefined))
      throw new TypeError(`These are not all roles: ${roles}.`);
    const keys = new Set(all.flatMap(({ appliances = [ANY_OTHER] }) => appliances).sort());
    const rolesOn = (key: string) =>
      all.filter(({ appliances }) => appliances?.includes(key) ?? true);
    this.mutations = mutationsOf(all);
    this.#byAppliance = new Map([...keys].map((key) => [key, mutationsOf(rolesOn(key))]));
    this.hidden = new Set([...keys].flatMap((key) => hiddenByAll(rolesOn(key))));
    this.key = JSON.stringify([
      [...this.#byAppliance].map(([key, names]) => [key, names === 'all' ? names : [...names]]),
      [...this.hidden].map(({ name }) => name).sort(),
    ]);
  }

  get mayWrite(): boolean {
    return this.mutations === 'all' || this.mutations.size > 0;
  }

  get reachesAll(): boolean {
    return this.#byAppliance.has(ANY_OTHER);
  }

  reaches(appliance: string): boolean {
    return this.#on(appliance) !== undefined;
  }

  /** Whether these allow all that the others do. */
  includes(others: Rights): boolean {
    const doesAll = [...this.#byAppliance.keys(), ...others.#byAppliance.keys()].every((key) => {
      const [own, theirs] = [this.#on(key), others.#on(key)];
      if (!theirs || own === 'all') return true;
      return !!own && theirs !== 'all' && [...theirs].every((name) => own.has(name));
    });
    return doesAll && [...this.hidden].every((type) => others.hidden.has(type));
  }

  /** Without an appliance, whether it may on any. */
  mayRun(mutation: string, appliance?: string): boolean {
    return allows(appliance === undefined ? this.mutations : this.#on(appliance), mutation);
  }

  #on(appliance: string): Mutations | undefined {
    return this.#byAppliance.get(appliance) ?? this.#byAppliance.get(ANY_OTHER);
  }
}

export const READ_RIGHTS = new Rights(['read'], BUILT_IN_ROLES);
export const WRITE_RIGHTS = new Rights(['write'], BUILT_IN_ROLES);
