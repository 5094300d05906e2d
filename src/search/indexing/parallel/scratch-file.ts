import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import v8 from 'node:v8';

const LENGTH_BYTES = 4;

/** A list of values on disk, for any thread. It has no name, so nothing is left of it however the process ends. */
export class ScratchFile<T> {
  constructor(readonly descriptor: number) {}

  static create<T>(): ScratchFile<T> {
    const name = path.join(os.tmpdir(), `pagelookup-${randomUUID()}`);
    const descriptor = fs.openSync(name, 'wx+', 0o600);
    fs.unlinkSync(name);
    return new ScratchFile(descriptor);
  }

  append(value: T): void {
    const [length, bytes] = [Buffer.alloc(LENGTH_BYTES), v8.serialize(value)];
    length.writeUInt32BE(bytes.length);
    // At the descriptor's own position, which reading does not move.
    for (const piece of [length, bytes]) fs.writeFileSync(this.descriptor, piece);
  }

  *values(): Generator<T> {
    const { size } = fs.fstatSync(this.descriptor);
    let position = 0;
    const read = (length: number): Buffer => {
      const bytes = Buffer.allocUnsafe(length);
      position += fs.readSync(this.descriptor, bytes, { position });
      return bytes;
    };
    while (position < size) yield v8.deserialize(read(read(LENGTH_BYTES).readUInt32BE()));
  }

  /** Gives its room on the disk back. Nothing is appended after this. */
  empty(): void {
    fs.ftruncateSync(this.descriptor);
  }

  close(): void {
    fs.closeSync(this.descriptor);
  }
}
