import { LRUCache } from 'lru-cache';
import { heapBytes } from '../base/heap.js';
import type { WireDocument } from './wire/document.js';

export interface Reply {
  document: WireDocument;
  bytes: number;
  /** From the total-count header, where ASM sends one. */
  total: number | null;
}

export interface CacheOptions {
  /** 0 keeps nothing. */
  ttlMs: number;
  maxBytes: number;
}

/** Requests that came together fall out of step as they take turns on the CPU, by up to about this. */
export const RECENT_MS = 2000;
const RECENT_BYTES = 64 << 20;

/** The replies that the process keeps, of all appliances under one limit. */
export class KeptReplies {
  readonly recent = new LRUCache<string, { reply: Reply; begunAt: number }>({
    ttl: RECENT_MS,
    ttlAutopurge: true,
    maxSize: RECENT_BYTES,
    sizeCalculation: ({ reply }) => reply.bytes + 1,
  });
  readonly cache: LRUCache<string, { reply: Reply; readAt: number }> | undefined;

  constructor({ ttlMs, maxBytes }: CacheOptions) {
    this.cache =
      ttlMs > 0
        ? new LRUCache({
            ttl: ttlMs,
            maxSize: maxBytes,
            sizeCalculation: ({ reply }, key) => heapBytes(reply.document) + key.length,
          })
        : undefined;
  }

  forget(prefix: string): void {
    for (const kept of [this.recent, this.cache])
      for (const key of [...(kept?.keys() ?? [])]) if (key.startsWith(prefix)) kept?.delete(key);
  }
}
