import { readPageText } from '../../../src/seeding/files/pages/page-text.js';

// The model knows a site as records, such as "page p3 in de" or "value motto", each with a few fields. Every page
// carries its own `key`, so the model never relies on the ids, names or addresses that are under test.

const FIELDS = ['title', 'note', 'body'];

export function recordsOfFiles(files, parseValues) {
  const records = new Map(parseValues(files).map(({ lang, param, value }) => [`${param} ${lang}`, { value }]));
  for (const { keys, lang, body } of pageFilesIn(files)) {
    records.set(
      `${keys.key} ${lang}`,
      Object.fromEntries(FIELDS.map((field) => [field, { ...keys, body }[field] ?? null])),
    );
  }
  return records;
}

export function recordsOfDatabase({ pages, values }) {
  return new Map([
    ...values.map(({ lang, param, value }) => [`${param} ${lang}`, { value }]),
    ...pages.map((row) => [
      `${row.key} ${row.lang}`,
      Object.fromEntries(FIELDS.map((field) => [field, row[field] ?? null])),
    ]),
  ]);
}

export function pageFilesIn(files) {
  return Object.keys(files)
    .filter((name) => name.endsWith('.md'))
    .map((name) => {
      const { frontMatter, body } = readPageText(files[name], 'markdown', name);
      const keys = Object.fromEntries(frontMatter.names.map((key, index) => [key, frontMatter.cells[index]]));
      return { name, text: files[name], keys, body, lang: name.endsWith('.de.md') ? 'de' : 'en' };
    });
}

/** What docs/syncing.md promises: the records after a merge, and those that both sides have changed. */
export function merge(base, files, database, { force = false } = {}) {
  const [merged, conflicts] = [new Map(), []];
  const isSame = (a, b) => Object.keys(a).every((field) => a[field] === b[field]);
  for (const name of new Set([...files.keys(), ...database.keys()])) {
    const [was, file, stored] = [base.get(name), files.get(name), database.get(name)];
    if (!file) {
      if (!was || !(force || isSame(was, stored))) merged.set(name, stored);
    } else if (!stored) {
      if (was && !isSame(was, file)) conflicts.push(name);
      if (!was || !isSame(was, file)) merged.set(name, file);
    } else {
      const changed = Object.keys(file).filter((field) => file[field] !== (was?.[field] ?? null));
      if (changed.some((field) => stored[field] !== (was?.[field] ?? null) && stored[field] !== file[field]))
        conflicts.push(name);
      merged.set(name, { ...stored, ...Object.fromEntries(changed.map((field) => [field, file[field]])) });
    }
  }
  return { merged, conflicts };
}

/** After a seed the files are the base. A page that has left the files keeps its base, unless that seed removed it. */
export function baseAfterSeed(base, files, before, after) {
  const stays = ([name, record]) => after.has(name) || (!before.has(name) && 'title' in record);
  return new Map([...[...base].filter(stays), ...files]);
}

/** After a pull, the base has what was written into the files, and still lacks their changes that are not seeded. */
export function baseAfterPull(base, before, after) {
  const next = new Map(base);
  for (const name of new Set([...before.keys(), ...after.keys()])) {
    const [was, is] = [before.get(name), after.get(name)];
    if (!is) next.delete(name);
    else if (!was) next.set(name, is);
    else if (base.has(name)) {
      const written = Object.entries(is).filter(([field, value]) => value !== was[field]);
      next.set(name, { ...base.get(name), ...Object.fromEntries(written) });
    }
  }
  return next;
}
