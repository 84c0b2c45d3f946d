import { OldVersions } from './versions.js';

/** The one limit on the mirrors of all appliances. Each takes what it needs of it. */
export class MirrorMemory {
  readonly oldVersions: OldVersions;
  readonly mirrors = new Set<{ readonly bytes: number }>();

  constructor(readonly maxBytes: number) {
    this.oldVersions = new OldVersions('GATEWAY_MIRROR_MAX_BYTES', maxBytes);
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
