import { within } from './within.js';

/** Hands out a limited number of permits, in the order in which they are asked for. */
export class Semaphore {
  private readonly waiting = new Set<() => void>();

  constructor(private free: number) {}

  /** Waits for a permit. With a time-out, it gives up its place in the queue and throws a `TimeOut`. */
  async acquire(timeoutMs?: number): Promise<void> {
    if (this.free > 0) {
      this.free--;
      return;
    }
    let grant = (): void => undefined;
    const granted = new Promise<void>((resolve) => (grant = resolve));
    this.waiting.add(grant);
    try {
      await (timeoutMs === undefined ? granted : within(timeoutMs, granted));
    } catch (error) {
      if (!this.waiting.delete(grant)) this.release();
      throw error;
    }
  }

  release(): void {
    const [next] = this.waiting;
    if (next) this.waiting.delete(next);
    else this.free++;
    next?.();
  }
}
