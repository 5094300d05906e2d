import os from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Worker } from 'node:worker_threads';
import { startThread } from '../../../config/start-thread.js';
import { type BuiltPart, build, claim, isBuilt, type Part } from './part.js';
import { ScratchFile } from './scratch-file.js';

/** Two keep up with a seed, and each takes memory. */
const MOST_WORKERS = 2;

/** Builds parts on the other cores, and on this one once it has nothing else to do. */
export class Builders {
  private readonly parts: Part[] = [];
  private readonly workers: Worker[];
  private readonly exits: Promise<unknown>[];
  private failure: unknown;

  constructor() {
    const length = Math.min(os.availableParallelism() - 1, MOST_WORKERS);
    this.workers = Array.from({ length }, () => startThread('search/indexing/parallel/worker.js'));
    this.exits = this.workers.map((worker) => new Promise((resolve) => worker.once('exit', resolve)));
    for (const worker of this.workers) worker.on('error', (error) => (this.failure = error));
  }

  /** Every worker hears of it at once, and so goes on while this thread is held up. */
  add(part: Part): void {
    this.parts.push(part);
    for (const worker of this.workers) worker.postMessage(part);
  }

  /** In the order they were added. */
  async *built(): AsyncGenerator<BuiltPart> {
    for (const part of this.parts) {
      while (!isBuilt(part)) {
        const spare = this.parts.find(claim);
        if (spare) build(spare);
        else if (this.failure) throw this.failure;
        else await sleep(10);
      }
      const output = new ScratchFile<BuiltPart>(part.output);
      yield* output.values();
      output.empty();
    }
  }

  /** Waits for the parts in hand: a worker that is stopped inside SQLite takes the process with it. */
  async close(): Promise<void> {
    for (const part of this.parts) claim(part);
    for (const worker of this.workers) worker.postMessage('stop');
    await Promise.all(this.exits);
  }
}
