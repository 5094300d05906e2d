import { decodePath, foldPath, pageIdFault } from '../../content/page-id.js';
import type { Findings } from '../findings.js';
import { Lock } from './lock.js';

export const LOCK_FILE = 'seeds/pagelookup.lock';

const MAX_INTEGER = 2 ** 31 - 1;
const HEADER = '# pagelookup keeps this file up to date. Commit it. After a merge, keep the lines of both sides.';
/** Comments, and the marks that git leaves in a conflict. Both sides of a conflict are read. */
const SKIPPED = /^(#|<{7}|={7}|>{7}|\|{7}|$)/;

interface Fact {
  /** What follows the line's first word, in words and as a pattern. */
  readonly form: string;
  readonly pattern: RegExp;
  add(lock: Lock, ...parts: string[]): void;
}

/** The kinds of line, by their first word. */
const FACTS = new Map<string, Fact>([
  ['page', nameFact(true)],
  ['former', nameFact(false)],
  [
    'redirect',
    {
      form: 'PATH ID LANGUAGE',
      pattern: /^(\S+) (\d{1,10}) (\S+)$/,
      add(lock, from, id, lang) {
        const path = foldPath(from);
        if (pageIdFault(path)) return;
        lock.addresses.set(path, [...(lock.addresses.get(path) ?? []), { lang, internalId: Number(id) }]);
      },
    },
  ],
  [
    'rank',
    {
      form: 'PARENT RANK ID',
      pattern: /^(\d{1,10}|top) (\d{1,10}) (\d{1,10}|-)$/,
      add(lock, parent, rank, id) {
        lock.pins.push({
          parent: parent === 'top' ? '' : Number(parent),
          rank: Number(rank),
          id: id === '-' ? undefined : Number(id),
        });
      },
    },
  ],
]);

function nameFact(isPresent: boolean): Fact {
  return {
    form: 'NAME ID',
    pattern: /^(\S+) (\d{1,10})$/,
    add: (lock, name, id) => lock.addName(Number(id), name.normalize(), isPresent),
  };
}

export function parseLock(text: string, faults: Findings): Lock {
  const lock = new Lock();
  for (const [index, line] of text.split('\n').entries()) {
    if (SKIPPED.test(line.trim())) continue;
    const [kind = '', ...words] = line.trim().split(/\s+/);
    const fact = FACTS.get(kind);
    const parts = fact?.pattern.exec(words.join(' '))?.slice(1);
    const fits = parts?.slice(1).every((part) => !(Number(part) > MAX_INTEGER));
    if (fact && parts && fits) fact.add(lock, ...parts.map((part) => decodePath(`/${part}`) ?? part));
    else if (!fact && /^[a-z-]+$/.test(kind) && words.length > 0) lock.unknown.push(line.trim());
    else {
      const expected = fact ? `It must read "${kind} ${fact.form}".` : 'It states no fact.';
      const advice = 'Restore the file from git, or delete this line.';
      faults.add({ file: LOCK_FILE, line: index + 1 }, `This line of the lock file is damaged. ${expected} ${advice}`);
    }
  }
  return lock;
}

/** One fact a line, sorted, so that git can merge two versions. A lock with no facts has no text. */
export function formatLock({ names, addresses, pins, unknown }: Lock): string {
  const facts = [
    ...[...names].flatMap(([id, own]) =>
      [...own].map(([name, isPresent]) => [isPresent ? 'page' : 'former', name, id]),
    ),
    ...[...addresses].flatMap(([path, pages]) =>
      pages.map(({ internalId, lang }) => ['redirect', path, internalId, lang]),
    ),
    ...pins.map(({ parent, rank, id }) => ['rank', parent === '' ? 'top' : parent, rank, id ?? '-']),
  ];
  const word = (part: string | number): string => String(part).replace(/[\s%\p{Cc}]/gu, encodeURIComponent);
  const lines = [...new Set([...facts.map((parts) => parts.map(word).join(' ')), ...unknown])].sort();
  return lines.length === 0 ? '' : `${[HEADER, ...lines].join('\n')}\n`;
}
