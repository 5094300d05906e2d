import { setImmediate as nextTurn } from 'node:timers/promises';

/** Too many requests wait for one kind of work. Fastify reads `statusCode`, also in a host app. */
export class ServerBusy extends Error {
  readonly statusCode = 503;

  constructor() {
    super('The server has too many requests of this kind. Try again in a moment.');
  }
}

/**
 * Runs a few costly jobs at a time, in the order in which they came. Each starts in a later turn of the event loop,
 * so that requests for pages are answered between them.
 */
export class WorkQueue {
  private running = 0;
  private readonly waiting: (() => void)[] = [];

  constructor(
    private readonly concurrency: number,
    private readonly maxWaiting = 256,
  ) {}

  /** Throws `ServerBusy` if the queue is full, or if the visitor's `socket` has closed by the time of the job's turn. */
  async run<T>(job: () => T | Promise<T>, socket?: { readonly destroyed: boolean }): Promise<T> {
    if (this.running < this.concurrency) this.running++;
    else if (this.waiting.length < this.maxWaiting) await new Promise<void>((start) => this.waiting.push(start));
    else throw new ServerBusy();
    try {
      await nextTurn();
      if (socket?.destroyed) throw new ServerBusy();
      return await job();
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.running--;
    }
  }
}
