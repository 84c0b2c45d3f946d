import { Field } from '../measure/field.js';
import type { Options } from '../options.js';
import { stopChildren } from '../processes/child.js';
import type { RowSize } from '../simulator/start.js';

/** Keeps the contenders running from one comparison to the next, as they are slow to start. */
export class Stage {
  readonly #fields = new Map<RowSize, Field>();

  constructor(private readonly options: Options) {}

  async field(rowSize: RowSize): Promise<Field> {
    const field = this.#fields.get(rowSize) ?? (await Field.start(rowSize, this.options));
    this.#fields.set(rowSize, field);
    return field;
  }

  /** Ends every child, whoever started it. */
  clear(): Promise<void> {
    this.#fields.clear();
    return stopChildren();
  }
}
