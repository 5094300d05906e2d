import { setImmediate } from 'node:timers/promises';

const ROWS_PER_REPORT = 2000;

export interface SeedProgress {
  readonly stage: 'checking' | 'writing';
  /** How many rows this stage has seen. */
  readonly done: number;
  /** The number of all rows. It is known only after all have been checked. */
  readonly total: number | undefined;
}

/** Counts rows. At intervals it reports to the listener, and pauses so that a server in the same process can answer. */
export class Progress {
  private readonly done = { checking: 0, writing: 0 };
  private stage: SeedProgress['stage'] = 'checking';

  constructor(private readonly listener?: (progress: SeedProgress) => void) {}

  /** Counts one row, and returns true if it is time to call `pause`. */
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
