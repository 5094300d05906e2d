import fs from 'node:fs';
import path from 'node:path';

/** File times move in ticks, so a file this fresh may be written again and keep its times. */
const CLOCK_TICK_MS = 50;

/** What was at a path when a template was loaded: a file, or nothing. */
export class FileStamp {
  readonly path: string;
  readonly #stats: fs.Stats | undefined;
  #freshBytes: Buffer | undefined;

  /** `stats` were taken before `bytes` were read. */
  constructor(file: string, stats?: fs.Stats, bytes?: Buffer) {
    this.path = path.resolve(file);
    this.#stats = stats;
    this.#freshBytes = stats && isFresh(stats) ? bytes : undefined;
  }

  get exists(): boolean {
    return this.#stats !== undefined;
  }

  holds(): boolean {
    const was = this.#stats;
    const now = statFile(this.path);
    if (!was || !now) return was === now;
    if (now.ctimeMs !== was.ctimeMs || now.mtimeMs !== was.mtimeMs) return false;
    if (now.size !== was.size || now.ino !== was.ino) return false;
    if (!this.#freshBytes) return true;
    const stillFresh = isFresh(now);
    if (!sameBytes(this.path, this.#freshBytes)) return false;
    if (!stillFresh) this.#freshBytes = undefined;
    return true;
  }
}

/** `undefined` unless there is a regular file. A name that no file can have is no error. */
export function statFile(file: string): fs.Stats | undefined {
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    return stats?.isFile() ? stats : undefined;
  } catch {
    return undefined;
  }
}

function isFresh(stats: fs.Stats): boolean {
  return Date.now() - stats.ctimeMs < CLOCK_TICK_MS;
}

function sameBytes(file: string, bytes: Buffer): boolean {
  try {
    return fs.readFileSync(file).equals(bytes);
  } catch {
    return false;
  }
}
