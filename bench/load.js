import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

export const SECONDS = Number(process.env.BENCH_SECONDS ?? 4);
export const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);
const SCRIPT = new URL('load.lua', import.meta.url).pathname;

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];

/** One bounded run of wrk on the second core, against a server of ours on loopback. Any wrong answer is an error. */
export async function load({ origin, pages, coding }, mode = 'pages', seconds = SECONDS) {
  const wrk = [
    'wrk',
    '-t1',
    '-c50',
    `-d${seconds}s`,
    '--timeout',
    '10s',
    '-s',
    SCRIPT,
    origin,
    '--',
    pages,
    mode,
    coding ?? [],
  ].flat();
  const { stdout } = await promisify(execFile)('taskset', ['-c', '1', ...wrk.map(String)]);
  const result = JSON.parse(/^\{.*/m.exec(stdout)[0]);
  const refused = mode === 'misses' ? result.requests - result.refused : result.refused;
  if (result.failed || result.wrong || refused)
    throw new Error(`Wrong answers in mode ${mode}: ${JSON.stringify(result)}`);
  return result;
}

/** Warms each server up with every body checked, then loads them in turns. Gives the medians by name. */
export async function compare(servers, rounds = ROUNDS) {
  const names = Object.keys(servers);
  for (const name of names) await load({ ...servers[name], coding: undefined }, 'checked', 3);
  const runs = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const name of names) runs[name].push(await (servers[name].load ?? load)(servers[name]));
  }
  const summary = (all) => ({ rate: median(all.map(({ rate }) => rate)), p99: median(all.map(({ p99 }) => p99)) });
  return Object.fromEntries(names.map((name) => [name, summary(runs[name])]));
}
