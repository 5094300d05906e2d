import { execFileSync, spawnSync } from 'node:child_process';
import path from 'node:path';

const MODULES = ['HTML::Template', 'HTML::Template::Plugin::Dot', 'JSON::PP'];

export const hasPerl = spawnSync('perl', ['-e', MODULES.map((name) => `require ${name};`).join('')]).status === 0;

/** Runs each `{ options, params, dots? }` through Perl, all in one process, and returns the results. */
export function askPerl(cases) {
  const script = path.join(import.meta.dirname, 'perl-oracle.pl');
  return JSON.parse(execFileSync('perl', [script], { input: JSON.stringify(cases), maxBuffer: 1 << 28 }).toString());
}
