import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';

/**
 * Starts a worker thread from `file`, a path under `src/`. The thread always runs the built code, even if the caller
 * runs from source, and it does not inherit the program's Node.js flags.
 */
export function startThread(file: string, workerData?: unknown): Worker {
  return new Worker(createRequire(import.meta.url).resolve(`#built/${file}`), { workerData, execArgv: [] });
}
