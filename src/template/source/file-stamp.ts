import fs from 'node:fs';
import path from 'node:path';

/** File timestamps advance in ticks, so a file written this recently could be written again without changing them. */
const CLOCK_TICK_MS = 50;

/** Records the state of a path when a template was loaded: either the file that was there, or that there was none. */
export class FileStamp {
  readonly path: string;
  readonly #stats: fs.Stats | undefined;
  #recentBytes: Buffer | undefined;

  /** `stats` must have been taken before `bytes` were read. */
  constructor(file: string, stats?: fs.Stats, bytes?: Buffer) {
    this.path = path.resolve(file);
    this.#stats = stats;
    this.#recentBytes = stats && isRecent(stats) ? bytes : undefined;
  }

  get exists(): boolean {
    return this.#stats !== undefined;
  }

  /** Tells whether the path is still in the recorded state. A very recent file is also compared by content. */
  isCurrent(): boolean {
    const was = this.#stats;
    const now = statFile(this.path);
    if (!was || !now) return was === now;
    if (now.ctimeMs !== was.ctimeMs || now.mtimeMs !== was.mtimeMs) return false;
    if (now.size !== was.size || now.ino !== was.ino) return false;
    if (!this.#recentBytes) return true;
    const stillRecent = isRecent(now);
    if (!sameBytes(this.path, this.#recentBytes)) return false;
    if (!stillRecent) this.#recentBytes = undefined;
    return true;
  }
}

/** Returns the stats of a regular file, and `undefined` for anything else, including a name that no file can have. */
export function statFile(file: string): fs.Stats | undefined {
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    return stats?.isFile() ? stats : undefined;
  } catch {
    return undefined;
  }
}

function isRecent(stats: fs.Stats): boolean {
  return Date.now() - stats.ctimeMs < CLOCK_TICK_MS;
}

function sameBytes(file: string, bytes: Buffer): boolean {
  try {
    return fs.readFileSync(file).equals(bytes);
  } catch {
    return false;
  }
}
