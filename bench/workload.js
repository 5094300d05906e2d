import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';

export const LANGS = ['en', 'de', 'fr'];
/** On every page, on one page in a hundred, and the start of one word in 65. */
export const WORDS = { everywhere: 'harbour', typical: 'lighthouse', start: 'ba' };

const TOP = 8;
const SECOND = 5;
const IN_MENU = TOP + TOP * SECOND;
const FIRST_ID = 1000;

const TEMPLATE = `<!doctype html>
<html lang="<TMPL_VAR lang>">
<head><meta charset="utf-8"><title><TMPL_VAR title> | <TMPL_VAR value.site></title></head>
<body>
<header><TMPL_VAR value.motto></header>
<nav><ul><TMPL_LOOP NAME="menu.structure('title')">
<li><a href="/<TMPL_VAR this.pageId>"><TMPL_VAR this.title></a><ul><TMPL_LOOP NAME="this.structure('title')">
<li><a href="/<TMPL_VAR this.pageId>"><TMPL_VAR this.title></a></li></TMPL_LOOP></ul></li></TMPL_LOOP>
</ul></nav>
<p>${LANGS.map((lang) => `<a href="/<TMPL_VAR NAME="href.translate('${lang}')">">${lang}</a>`).join(' ')}</p>
<main><h1><TMPL_VAR title></h1><TMPL_VAR body></main>
<ul><TMPL_LOOP loop.news><li><TMPL_VAR this.headline></li></TMPL_LOOP></ul>
<footer><a href="/<TMPL_VAR href.refer(${FIRST_ID})>"><TMPL_VAR value.home></a>
<a href="/<TMPL_VAR href.refer(${FIRST_ID + 1})>"><TMPL_VAR value.contact></a></footer>
</body>
</html>
`;

/** The nth page of all, the languages taking turns. `load.lua` counts the same way. */
export const pageIdAt = (n) => `${LANGS[n % LANGS.length]}/page-${Math.floor(n / LANGS.length)}`;

/** Makes words of which few are frequent and many are rare, the same on every run. */
function prose() {
  const syllables = [...'bdfgklmnprstv'].flatMap((consonant) => [...'aeiou'].map((vowel) => consonant + vowel));
  const word = (n) =>
    syllables[n % syllables.length] + (n < syllables.length ? '' : word(Math.floor(n / syllables.length)));
  const vocabulary = Array.from({ length: 50_000 }, (_, n) => word(n + syllables.length));
  let state = 1;
  return (characters) => {
    let text = '';
    while (text.length < characters) {
      state = (state * 48271) % 2147483647;
      text += `${vocabulary[Math.floor(vocabulary.length ** (state / 2147483647)) - 1]} `;
    }
    return text.trimEnd();
  };
}

function body(text, n, format, length = 6) {
  const paragraphs = [
    `${WORDS.everywhere} ${n % 100 === 0 ? WORDS.typical : ''}`.trim(),
    ...Array.from({ length }, () => text(485)),
  ];
  if (format === 'html') return paragraphs.map((paragraph) => `<p>${paragraph}.</p>`).join('');
  return paragraphs
    .map((paragraph) => `${paragraph.replace(/ (\w+) (\w+) /, ' *$1* [$2](/en/page-0) ')}.`)
    .join('\n\n');
}

function place(n) {
  if (n < TOP) return ['', n];
  const second = (at) => [Math.floor(at / SECOND), at % SECOND];
  if (n < IN_MENU) return second(n - TOP);
  return [second((n - IN_MENU) % (TOP * SECOND)).join(','), Math.floor((n - IN_MENU) / (TOP * SECOND))];
}

async function writeCsv(file, header, count, row) {
  const out = fs.createWriteStream(file);
  out.write(`${header}\n`);
  for (let n = 0; n < count; n++) {
    const cells = row(n).map((cell) => (/[,\n]/.test(cell) ? `"${cell}"` : cell));
    if (!out.write(`${cells.join(',')}\n`)) await once(out, 'drain');
  }
  await once(out.end(), 'close');
}

export function writeFile(file, content) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
}

function writeBasics(dir) {
  writeFile(`${dir}/templates/page.tmpl`, TEMPLATE);
  writeFile(`${dir}/seeds/lang.csv`, `lang\n${LANGS.join('\n')}\n`);
}

/** A site of `pages` page rows in CSV: 6 KB pages with a 48-link menu, 4 values, a loop of 5, 5 hrefs and a 3 KB body. */
export async function writeSite(dir, pages, { format = 'html', paragraphs = 6 } = {}) {
  const text = prose();
  const names = ['site', 'motto', 'home', 'contact'];
  const lang = (n) => LANGS[n % LANGS.length];
  const nth = (n) => Math.floor(n / LANGS.length);
  writeBasics(dir);
  await writeCsv(
    `${dir}/seeds/structure.csv`,
    'internalId,template,changefreq,priority,lineage,rank',
    pages / LANGS.length,
    (n) => [...[FIRST_ID + n, 'page.tmpl', 'daily', n < IN_MENU ? 0.8 : 0.5], ...place(n)],
  );
  await writeCsv(`${dir}/seeds/pages.csv`, 'pageId,lang,internalId,title,bodyFormat,body', pages, (n) => [
    ...[pageIdAt(n), lang(n), FIRST_ID + nth(n), `Page ${nth(n)}`],
    ...[format, body(text, nth(n), format, paragraphs)],
  ]);
  await writeCsv(`${dir}/seeds/values.csv`, 'lang,param,value', LANGS.length * names.length, (n) => [
    lang(n),
    names[nth(n)],
    text(15),
  ]);
  await writeCsv(`${dir}/seeds/loops.csv`, 'lang,loopName,lineage,rank,param,value', LANGS.length * 5, (n) => [
    ...[lang(n), 'news', '', nth(n)],
    ...['headline', text(25)],
  ]);
}

/** The same number of pages as Markdown files. Gives their paths. */
export function writePageFiles(dir, pages) {
  const text = prose();
  writeBasics(dir);
  return Array.from({ length: pages }, (_, n) => {
    const nth = Math.floor(n / LANGS.length);
    const name = nth < 20 ? `part-${nth}/index` : `part-${nth % 20}/page-${nth}`;
    const file = `${dir}/seeds/pages/${name}.${LANGS[n % LANGS.length]}.md`;
    writeFile(file, `---\ntitle: Page ${nth}\n---\n${body(text, nth, 'markdown')}\n`);
    return file;
  });
}
