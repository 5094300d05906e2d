import cluster, { type Worker } from 'node:cluster';
import { once } from 'node:events';

/** How long requests in flight get to finish. */
export const SHUTDOWN_MS = 10_000;
const RESTART_MS = 500;

/** Runs this same command in several processes that share a port, replaces any that dies, and stops them together. */
export async function runWorkers(count: number): Promise<void> {
  let stopping = false;
  const stop = (): void => {
    stopping = true;
    for (const worker of Object.values(cluster.workers ?? {})) worker?.process.kill('SIGTERM');
  };
  process.on('SIGTERM', stop).on('SIGINT', stop);

  // The first worker starts alone, so that only it makes the database and a fault in the site is reported once.
  const first = cluster.fork();
  const started = await Promise.race([
    once(first, 'listening').then(() => true),
    once(first, 'exit').then(() => false),
  ]);
  if (!started) process.exitCode = first.process.exitCode ?? 1;
  if (!started || stopping) return;

  const fork = (): Worker | undefined => (stopping ? undefined : cluster.fork());
  for (let more = 1; more < count; more++) fork();
  cluster.on('exit', () => stopping || setTimeout(fork, RESTART_MS));
}
