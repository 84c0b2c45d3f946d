import type { DocumentNode } from 'graphql';
import type { Settings } from '../../settings/definitions.js';
import { overLimit } from '../../settings/read.js';
import type { Spent } from './operation.js';

/** How large one request's answers may be. The operations of a batch share it. */
export class Budget {
  /** What its operations were measured at before they ran. */
  readonly spent: Spent = { aliases: 0, cost: 0, conditions: 0 };
  #tokens = 0;
  #cost = 0;
  #error: Error | undefined;

  constructor(private readonly settings: Settings) {}

  countTokens({ tokenCount = 0 }: DocumentNode): void {
    this.#tokens += tokenCount;
    if (this.#tokens > this.settings.maxTokens)
      throw overLimit(this.settings, 'maxTokens', 'The batch has too many tokens');
  }

  charge(cost: number): void {
    this.#cost += cost;
    if (this.#cost <= this.settings.maxCost) return;
    this.#error ??= overLimit(
      this.settings,
      'maxCost',
      'The answer has too many values. Ask for smaller pages or fewer fields',
    );
    throw this.#error;
  }

  refund(cost: number): void {
    this.#cost -= cost;
  }

  renew(): void {
    this.#cost = 0;
  }
}
