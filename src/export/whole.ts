import type { RequestState } from '../engine/request/state.js';
import { overLimit } from '../settings/read.js';
import type { Draft, Encoder } from './encoder.js';

/** Of the memory for unread answers. Finishing a draft copies it, and others need room too. */
const SHARE = 1 / 4;

/** Gives nothing of a file until it has all. What it holds counts as an answer that is unread. */
export function heldBack(draft: Draft, state: RequestState): Encoder {
  const { settings, unread } = state.runtime;
  const room = unread.reserve(state.caller.name, state.evict);
  state.lifetime.onEnd(room.release);
  let size = 0;
  return {
    write({ rows }) {
      const before = size;
      for (const row of rows) {
        size += draft.add(row);
        if (size > settings.maxUnreadBytes * SHARE)
          throw overLimit(
            settings,
            'maxUnreadBytes',
            'This format is held until it is whole, and may take a quarter of the memory for unread answers. Select fewer rows or columns',
          );
      }
      room.grow(size - before);
      return '';
    },
    end() {
      room.release();
      return draft.finish();
    },
  };
}
