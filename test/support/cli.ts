import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { format } from 'node:util';
import { onTestFinished, vi } from 'vitest';
import { run } from '../../src/cli/run.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
/** The built command. `npm test` builds it first. */
export const BIN = `${ROOT}dist/src/cli/main.js`;

/** Runs a command that ends by itself, in this process. */
export async function cli(...args) {
  const printed = { stdout: '', stderr: '' };
  const into =
    (name, end) =>
    (...parts) => {
      printed[name] += (end ? format(...parts) : parts[0]) + end;
      return true;
    };
  const spies = [
    vi.spyOn(process.stdout, 'write').mockImplementation(into('stdout', '')),
    vi.spyOn(process.stderr, 'write').mockImplementation(into('stderr', '')),
    vi.spyOn(console, 'log').mockImplementation(into('stdout', '\n')),
    vi.spyOn(console, 'warn').mockImplementation(into('stderr', '\n')),
    vi.spyOn(console, 'error').mockImplementation(into('stderr', '\n')),
  ];
  try {
    return { code: await run(args), ...printed };
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
}

/** Starts the built `pagelookup serve` on a free port, and stops it when the test ends. */
export async function serveProcess(dir, args = [], env = {}) {
  const child = spawn(process.execPath, [BIN, 'serve', '--site', dir, '--port', '0', ...args], {
    env: { ...process.env, ...env },
  });
  const exited = once(child, 'close').then(([code]) => code);
  onTestFinished(async () => {
    child.kill();
    await exited;
  });
  let log = '';
  const origin = await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => {
        log += text;
        const found = / at (http:\/\/[\d.]+:\d+)/.exec(log);
        if (found) resolve(found[1]);
      });
    }
    exited.then((code) => reject(Object.assign(new Error(log), { code })));
  });
  return {
    origin,
    child,
    exited,
    log: () => log,
    get: (path, init) => fetch(origin + path, { redirect: 'manual', ...init }),
  };
}
