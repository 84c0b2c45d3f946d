import { KeptReplies } from '../asm/kept-replies.js';
import { ParsePool } from '../asm/wire/parse-pool.js';
import { heapLimit } from '../base/heap.js';
import type { Settings } from '../settings/definitions.js';
import { MIRROR_HEAP_SHARE } from '../store/mirror.js';
import { MirrorMemory } from '../store/mirror-memory.js';
import { StoreMemory } from '../store/store-memory.js';

/** What all estates draw on, so that a limit on memory is one for the process. */
export class Commons {
  readonly parser = new ParsePool();
  readonly replies: KeptReplies;
  readonly mirrors: MirrorMemory;
  readonly store: StoreMemory;

  constructor(settings: Settings, appliances: readonly { settings: Settings }[]) {
    const { cacheTtlMs, cacheMaxBytes, mirrorMaxBytes, maxHeldBytes } = settings;
    const asmMaxConcurrency = Math.max(...appliances.map((own) => own.settings.asmMaxConcurrency));
    this.replies = new KeptReplies({ ttlMs: cacheTtlMs, maxBytes: cacheMaxBytes });
    this.mirrors = new MirrorMemory(
      Math.min(mirrorMaxBytes, Math.floor(heapLimit() * MIRROR_HEAP_SHARE)),
    );
    this.store = new StoreMemory({ maxHeldBytes, asmMaxConcurrency }, appliances.length);
  }
}
