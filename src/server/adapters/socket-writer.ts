import type { WebSocket } from 'ws';
import { bytesIn } from '../../engine/answers/json-chunks.js';
import type { Unread } from '../../engine/limits/unread.js';
import type { RequestState } from '../../engine/request/state.js';
import { reportBreak } from '../responses/stream.js';

const MAX_WHOLE_BYTES = 64 << 10;
/** A client that is this far behind is not listened to, since each of its messages may add another. */
const MAX_WAITING = 100;

interface Sender {
  caller: string;
  state?: RequestState;
  /** Called just before the message would begin. False drops it. */
  onTurn?(): boolean;
}

/** Sends a socket's messages one after another, and counts those that wait for its client. */
export class SocketWriter {
  #last = Promise.resolve();
  #waiting = 0;

  constructor(
    private readonly socket: WebSocket,
    private readonly unread: Unread,
  ) {}

  get isBusy(): boolean {
    return this.#waiting > 0;
  }

  /** Resolves when the message has been sent, or never will be. */
  send(chunks: Buffer[], { caller, state, onTurn }: Sender): Promise<void> {
    const frames = bytesIn(chunks) > MAX_WHOLE_BYTES ? chunks : [Buffer.concat(chunks)];
    const parcel = this.unread.hold(caller, frames, (reason) => {
      if (state) reportBreak(reason, state);
      this.socket.terminate();
    });
    this.#waiting += 1;
    if (this.#waiting === MAX_WAITING) this.socket.pause();
    this.#last = this.#last.then(async () => {
      if (onTurn?.() === false) parcel.release();
      for (let frame = parcel.take(); frame; frame = parcel.take()) {
        const options = { binary: false, fin: frames.length === 0 };
        await new Promise((sent) => this.socket.send(frame, options, sent));
      }
      this.#waiting -= 1;
      if (this.#waiting === MAX_WAITING - 1) this.socket.resume();
    });
    return this.#last;
  }
}
