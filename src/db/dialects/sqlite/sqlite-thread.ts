import type { Worker } from 'node:worker_threads';
import { startThread } from '../../../config/start-thread.js';
import type { Outcome } from '../../connection.js';

export type Question = { readonly sql: string; readonly parameters: readonly unknown[] } | 'stop';
export type Answer = Outcome | { readonly failure: { readonly message: string; readonly code: string | undefined } };

/** Reads a SQLite file on a thread of its own, one statement after another. While idle, it keeps no program alive. */
export class SqliteThread {
  ended = false;
  private readonly worker: Worker;
  private readonly exit: Promise<void>;
  private readonly waiting: { resolve(outcome: Outcome): void; reject(error: unknown): void }[] = [];

  constructor(filename: string) {
    this.worker = startThread('db/dialects/sqlite/sqlite-worker.js', filename);
    this.exit = new Promise((resolve) => this.worker.once('exit', () => resolve()));
    this.worker.on('message', (answer: Answer) => this.settle(answer));
    this.worker.on('error', (error) => {
      this.ended = true;
      for (const { reject } of this.waiting.splice(0)) reject(error);
    });
  }

  run(sql: string, parameters: readonly unknown[]): Promise<Outcome> {
    this.ask({ sql, parameters });
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  close(): Promise<void> {
    this.ended = true;
    this.ask('stop');
    return this.exit;
  }

  private ask(question: Question): void {
    this.worker.postMessage(question);
    this.worker.ref();
  }

  private settle(answer: Answer): void {
    const asker = this.waiting.shift();
    if ('failure' in answer) asker?.reject(Object.assign(new Error(), answer.failure));
    else asker?.resolve(answer);
    if (this.waiting.length === 0 && !this.ended) this.worker.unref();
  }
}
