import { type FileState, isAheadOfEmptyLog, isReadOnly, readFileState, removeStaleIndex } from './file-state.js';
import { LogExaminer } from './log-examiner.js';
import { checkpoint } from './open-file.js';
import { beingReplaced, foreignLog, removed } from './sqlite-errors.js';
import { SqliteHandle } from './sqlite-handle.js';
import { SqliteThread } from './sqlite-thread.js';

const WATCH_MS = 200;
/** A replaced file is left alone this long, so that a copy can finish and our other processes let go of the old one. */
const SETTLE_MS = 500;
/** A larger log of another program is left to that program, because even reading it would hold up our requests. */
const LARGE_LOG = 2 ** 24;

/**
 * The handles on the database file that has a certain name. SQLite assumes that nobody copies, moves or removes a file
 * that is open, but people do. So this class keeps the log empty, and lets go of a file that was replaced.
 */
export class SqliteFile {
  /** Moves whenever the reader is closed, since the next one may see another file. */
  generation = 0;
  private readonly examiner = new LogExaminer();
  private reading: SqliteHandle | undefined;
  private writing: SqliteHandle | undefined;
  private searching: SqliteThread | undefined;
  private readonly closingThreads = new Set<Promise<void>>();
  /** The state at the last check, while the file is open. */
  private seen: FileState | undefined;
  private watch: NodeJS.Timeout | undefined;
  /** From when the file is found to be replaced until it is open again. */
  private replaced: { readonly at: number; readonly former: FileState } | undefined;

  constructor(readonly name: string) {}

  reader(): SqliteHandle {
    if (this.reading) return this.reading;
    const state = readFileState(this.name);
    if (!this.seen) this.refuseIfUnsafe(state);
    if (this.replaced) removeStaleIndex(state, this.replaced.former);
    this.reading = new SqliteHandle(this.name, 'read');
    this.seen = { ...state, log: readFileState(this.name, state.logName).log };
    this.replaced = undefined;
    this.watch ??= setInterval(() => this.emptyLog(), WATCH_MS).unref();
    return this.reading;
  }

  writer(): SqliteHandle {
    this.reader();
    if (this.writing) return this.writing;
    this.writing = new SqliteHandle(this.name, 'write');
    // A backup has no log, and turning that on writes to the file. This must not be taken for a replacement.
    this.seen = readFileState(this.name);
    return this.writing;
  }

  thread(): SqliteThread {
    this.reader();
    if (!this.searching || this.searching.ended) this.searching = new SqliteThread(this.name);
    return this.searching;
  }

  forgetSchema(): void {
    this.reading?.forgetSchema();
  }

  /** Closes the handles if the name no longer stands for what they have open. */
  check(): void {
    const { seen } = this;
    if (!seen) return;
    const now = readFileState(this.name, seen.logName);
    this.seen = now;
    const modified = now.file?.mtimeMs !== seen.file?.mtimeMs;
    const moved = now.file?.ino !== seen.file?.ino || (seen.log && now.log?.ino !== seen.log.ino);
    const overwritten = modified && this.isOverwritten(now);
    if (moved || overwritten) {
      this.release();
      this.replaced = { at: performance.now(), former: seen };
    } else if (!seen.log || this.reading?.immutable) {
      // Without a log, a commit cannot be told from a copy. A new reader is right for both.
      if (modified || now.log?.mtimeMs !== seen.log?.mtimeMs) this.closeReaders();
    }
  }

  /** Ends the reader's shared transaction, and moves all that is committed from the log into the file. */
  emptyLog(largest = LARGE_LOG): void {
    try {
      this.check();
      this.reading?.stopSharing();
      const size = this.seen?.log?.size ?? 0;
      if (size === 0 || size > largest || this.writing?.inTransaction || isReadOnly(this.name)) return;
      if (this.writing) this.writing.emptyLog();
      else checkpoint(this.name);
    } catch {
      // The changes are safe in the log, and this is tried again in a moment.
    }
  }

  /** Closes every handle, and writes nothing to the file. */
  release(): void {
    // The last handle to close would apply the log, unless it is read-only. So the writer goes first.
    this.writing?.close();
    this.closeReaders();
    clearInterval(this.watch);
    this.writing = this.seen = this.watch = undefined;
  }

  /** Leaves one whole file, unless another program still has it open. */
  async close(): Promise<void> {
    this.check();
    const hasOwnLog = this.seen?.log !== undefined;
    this.release();
    await Promise.all(this.closingThreads);
    try {
      if (hasOwnLog && !isReadOnly(this.name)) checkpoint(this.name);
    } catch {
      // The changes are safe in the log, where the next program to open the file finds them.
    }
  }

  /** Given that the file was modified, whether that was something other than a checkpoint. */
  private isOverwritten(state: FileState): boolean {
    if (!state.file?.size || isAheadOfEmptyLog(state)) return true;
    return (state.log?.size ?? 0) <= LARGE_LOG && this.examiner.isForeign(state, true);
  }

  private closeReaders(): void {
    const closing = this.searching?.close();
    if (closing) this.closingThreads.add(closing);
    closing?.then(() => this.closingThreads.delete(closing));
    this.reading?.close();
    this.reading = this.searching = undefined;
    this.generation++;
  }

  private refuseIfUnsafe(state: FileState): void {
    const { file, log } = state;
    const { replaced } = this;
    if (replaced && (performance.now() - replaced.at < SETTLE_MS || this.closingThreads.size > 0))
      throw beingReplaced();
    if (!file || (replaced && file.size === 0)) throw removed(state);
    const isForeign = this.examiner.isForeign(state, log?.ino === replaced?.former.log?.ino);
    const isFresh = Math.abs(Date.now() - file.ctimeMs) < SETTLE_MS;
    if (isFresh && (isForeign || isAheadOfEmptyLog(state))) throw beingReplaced();
    if (isForeign) throw foreignLog(state);
  }
}
