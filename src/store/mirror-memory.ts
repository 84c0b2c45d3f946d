import { OldVersions } from './versions.js';

/** Smaller chunks would cost more in calls than they save in memory. */
const MAX_SHARERS = 8;

/** The one limit on the mirrors of all appliances. Each takes what it needs of it. */
export class MirrorMemory {
  readonly oldVersions: OldVersions;
  readonly mirrors = new Set<{ readonly bytes: number; readonly isReading: boolean }>();

  constructor(readonly maxBytes: number) {
    this.oldVersions = new OldVersions('GATEWAY_MIRROR_MAX_BYTES', maxBytes);
  }

  /** The part of a usual chunk that a reading may ask for, so that many appliances cost what one does. */
  get chunkShare(): number {
    const reading = [...this.mirrors].filter(({ isReading }) => isReading).length;
    return 1 / Math.min(MAX_SHARERS, Math.max(1, reading));
  }

  /** Evicts the holders of old versions as needed. False if the lists themselves are too large. */
  makeRoom(): boolean {
    let bytes = 0;
    for (const mirror of this.mirrors) bytes += mirror.bytes;
    if (bytes > this.maxBytes) return false;
    this.oldVersions.makeRoom(bytes);
    return true;
  }
}
