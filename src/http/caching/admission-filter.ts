import { crc32 } from 'node:zlib';

const SLOTS = 16_384;

/** Tells a full cache whether a key has been asked for before. It remembers roughly the last 10,000 keys, in 64 KB. */
export class AdmissionFilter {
  private readonly marks = new Uint32Array(SLOTS);

  /** Notes a key, and says whether it was noted a short while ago too. */
  hasSeen(key: string): boolean {
    const mark = crc32(key);
    const seen = this.marks[mark % SLOTS] === mark;
    this.marks[mark % SLOTS] = mark;
    return seen;
  }
}
