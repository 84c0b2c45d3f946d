import { randomUUID } from 'node:crypto';
import { badInput, GatewayError } from '../../base/errors.js';
import type { Records } from '../../coordination/coordination.js';
import type { Settings } from '../../settings/definitions.js';
import { overLimit } from '../../settings/read.js';
import type { Answer } from '../answers/answers.js';

export type KeptAnswer = Pick<Answer, 'data' | 'errors'>;

interface Owner {
  fingerprint: string;
  /** Of a mutation in its batch. */
  position?: number | undefined;
  /** The names of the types that its answer was made without. */
  hidden?: string[] | undefined;
}

export interface Stored extends Owner {
  /** Absent from when the first write is about to be sent until the mutation has ended. */
  answer?: KeptAnswer;
}

const HINT = 'Read what it was to change, and if you must, send it again with a new key.';

export const outcomeUnknown = () =>
  new GatewayError(
    'ASM_OUTCOME_UNKNOWN',
    `An earlier request with this Idempotency-Key began to write, and its end was not recorded. It was not repeated. ${HINT}`,
    { hint: HINT },
  );

/** One request's use of one record. */
export class Claim {
  #pending: string | undefined;

  constructor(
    private readonly records: Records,
    private readonly name: string,
    private readonly owner: Owner,
    private readonly settings: Settings,
  ) {}

  /** The record of an earlier run of this request. Another request's record is an error. */
  async find(): Promise<Stored | undefined> {
    const text = await this.records.get(this.name);
    const stored: Stored | undefined = text === undefined ? undefined : JSON.parse(text);
    if (!stored || stored.fingerprint === this.owner.fingerprint) return stored;
    throw badInput('This Idempotency-Key has been used for another request. Give each its own.');
  }

  /** `answer` is for a mutation that has already ended. */
  async begin(answer?: KeptAnswer): Promise<void> {
    this.#pending = JSON.stringify({ ...this.owner, attempt: randomUUID(), answer });
    const outcome = await this.records.add(this.name, this.#pending);
    if (outcome === 'exists') throw outcomeUnknown();
    if (outcome === 'full') {
      const problem = `No more idempotency keys can be kept until older ones end, so nothing was sent. Their answers may take ${this.settings.maxIdempotencyBytes} bytes, by GATEWAY_MAX_IDEMPOTENCY_BYTES`;
      throw overLimit(this.settings, 'maxIdempotencyKeys', problem);
    }
  }

  /** With no answer, nothing was written, and the key is free again. */
  async finish(answer: KeptAnswer | undefined): Promise<void> {
    if (this.#pending === undefined) return;
    const stored = answer && JSON.stringify({ ...this.owner, answer });
    await this.records.replace(this.name, this.#pending, stored);
  }
}
