import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';

/** `file` is a path under `src/`. A thread runs built code even if we do not, and none of the program's own flags. */
export function startThread(file: string, workerData?: unknown): Worker {
  return new Worker(createRequire(import.meta.url).resolve(`#built/${file}`), { workerData, execArgv: [] });
}
