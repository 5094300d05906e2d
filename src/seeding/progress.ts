import { setImmediate } from 'node:timers/promises';

const ROWS_PER_REPORT = 2000;

export interface SeedProgress {
  readonly stage: 'checking' | 'writing';
  /** How many rows this stage has seen. */
  readonly done: number;
  /** Known once all are checked. */
  readonly total: number | undefined;
}

/** Counts rows, and now and then tells the listener and lets a server in the same process answer its requests. */
export class Progress {
  private readonly done = { checking: 0, writing: 0 };
  private stage: SeedProgress['stage'] = 'checking';

  constructor(private readonly listener?: (progress: SeedProgress) => void) {}

  /** Counts one row. True if it is time to `pause`. */
  tick(stage: SeedProgress['stage']): boolean {
    this.stage = stage;
    return ++this.done[stage] % ROWS_PER_REPORT === 0;
  }

  async pause(): Promise<void> {
    const { stage, done } = this;
    this.listener?.({ stage, done: done[stage], total: stage === 'writing' ? done.checking : undefined });
    await setImmediate();
  }
}
