import type { Reply } from './kept-replies.js';

/** Small, because these replies do not count against the memory budget. Whole lists are kept elsewhere. */
const MAX_BYTES = 8 << 20;

/** The replies of one run of a query, so that the next run need not call for them. */
export class Replay {
  #replies = new Map<string, Reply>();
  #earlier = new Map<string, Reply>();
  #bytes = 0;

  /** An earlier reply is given once: whoever asks again wants to see whether it has changed. */
  async through(key: string, read: () => Promise<Reply>): Promise<Reply> {
    const replies = this.#replies;
    const earlier = this.#earlier.get(key);
    // Those who ask at the same moment would have shared one call.
    if (earlier) setImmediate(() => replies === this.#replies && this.#earlier.delete(key));
    const reply = earlier ?? (await read());
    if (!earlier) this.#bytes += reply.bytes;
    if (earlier || this.#bytes <= MAX_BYTES) replies.set(key, reply);
    return reply;
  }

  rewind(): void {
    this.#earlier = new Map([...this.#earlier, ...this.#replies]);
    this.#replies = new Map();
  }

  forget(): void {
    this.#earlier = new Map();
    this.#replies = new Map();
    this.#bytes = 0;
  }
}
