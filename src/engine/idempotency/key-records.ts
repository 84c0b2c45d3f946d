import { remember } from '../../base/remember.js';
import type { Lock } from '../../coordination/coordination.js';
import type { RequestState } from '../request/state.js';
import { Claim, type Stored } from './claim.js';
import { fingerprintOf } from './fingerprint.js';
import { spellingsOf } from './key.js';

interface Found {
  claim: Claim;
  /** What an earlier run of this request left there. */
  earlier: Stored | undefined;
}

/** The records of one caller's key, which no one else uses meanwhile. */
export class KeyRecords {
  /** Without a session secret, each is slow to make. */
  readonly #fingerprints = new Map<unknown, Promise<string>>();

  private constructor(
    private readonly request: RequestState,
    private readonly name: string,
  ) {}

  static async using<Result>(
    key: unknown,
    request: RequestState,
    use: (records: KeyRecords) => Promise<Result>,
  ): Promise<Result> {
    const { caller, runtime } = request;
    const nameOf = (spelling: string) => JSON.stringify([caller.identity ?? caller.name, spelling]);
    const spellings = spellingsOf(key);
    const names = spellings.map(nameOf);
    const locks: Lock[] = [];
    try {
      for (const name of names.toSorted())
        locks.push(await runtime.coordination.locks.take(`key ${name}`, request.signal));
      const stored = await Promise.all(names.map((name) => runtime.idempotencyKeys.get(name)));
      const inUse = names.find((_, index) => stored[index] !== undefined);
      return await use(new KeyRecords(request, inUse ?? nameOf(spellings[0])));
    } finally {
      await Promise.all(locks.map((lock) => lock.release()));
    }
  }

  /** The record of a whole request: one operation, or a batch. */
  async ofRequest(identity: unknown): Promise<Found> {
    return this.#find(this.name, await this.#fingerprintOf(identity));
  }

  /**
   * The record of a mutation in a batch. Of identical ones, the first to be recorded takes the name
   * that earlier releases use. Their records have no position, and stand for all of them.
   */
  async inBatch(identity: unknown, position: number): Promise<Found> {
    const fingerprint = await this.#fingerprintOf(identity);
    const first = await this.#find(this.name + fingerprint, fingerprint, position);
    if ((first.earlier?.position ?? position) === position) return first;
    return this.#find(`${this.name}${fingerprint} ${position}`, fingerprint, position);
  }

  #fingerprintOf(identity: unknown): Promise<string> {
    const { settings } = this.request.runtime;
    return remember(this.#fingerprints, identity, () =>
      fingerprintOf(identity, this.name, settings),
    );
  }

  async #find(name: string, fingerprint: string, position?: number): Promise<Found> {
    const { idempotencyKeys, settings } = this.request.runtime;
    const hidden = [...this.request.caller.rights.hidden].map((type) => type.name);
    const owner = { fingerprint, position, ...(hidden.length > 0 && { hidden }) };
    const claim = new Claim(idempotencyKeys, name, owner, settings);
    return { claim, earlier: await claim.find() };
  }
}
