import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { median } from './load.js';
import { number, report, under } from './report.js';
import { pagelookup, seed, watching } from './servers.js';
import { WORDS, writePageFiles } from './workload.js';

const SEEDS = 3;

export async function seeding(sites) {
  for (const [bodies, site] of [
    ['0.5 KB', sites.brief],
    ['3 KB', sites.large],
  ]) {
    const { dir, pages, seeded } = await site();
    const runs = [seeded];
    while (runs.length < SEEDS) {
      fs.rmSync(`${dir}/site.db`);
      runs.push(await seed(dir));
    }
    const seconds = runs.map((run) => run.seconds);
    const range = `${number(Math.min(...seconds), 1)} to ${number(Math.max(...seconds), 1)} s`;
    const served = `served after ${number(median(runs.map((run) => run.served)), 1)} s`;
    report(
      `seeding and indexing ${number(pages)} page rows with ${bodies} bodies from CSV`,
      `${served}; searchable after ${number(median(seconds), 1)} s (${range})`,
    );
    report('its peak memory', '', under(Math.max(...runs.map((run) => run.megabytes)), 1024, 'MB'));
  }

  const dir = sites.folder('files');
  const files = writePageFiles(dir, 3000);
  const server = await watching(dir, 'en/part-0');
  const times = [];
  for (let edit = 0; edit < 5; edit++) {
    await sleep(1000);
    const began = performance.now();
    fs.appendFileSync(files[0], `\nEdit ${edit}.\n`);
    while (!(await server.text('en/part-0')).includes(`Edit ${edit}.`)) {
      if (performance.now() - began > 20_000) throw new Error('The edit never showed');
      await sleep(10);
    }
    times.push(performance.now() - began);
  }
  report('saving one of 3,000 page files under `--watch`, until it is served', '', under(median(times), 1000, 'ms'));
}

export async function search(sites) {
  const site = await sites.large();
  const server = await pagelookup(site);
  // In another language, so that the code is warm and these pages are not.
  for (let page = 1; page <= 100; page++) await server.text(`api/search?q=${WORDS.typical}&lang=de&page=${page}`);
  for (const [what, word, limit] of [
    ['a typical word', WORDS.typical],
    ['a word on every page', WORDS.everywhere, 250],
  ]) {
    const times = [];
    let total = 0;
    for (let page = 1; page <= 11; page++) {
      const began = performance.now();
      ({ total } = JSON.parse(await server.text(`api/search?q=${word}&lang=en&page=${page}`)));
      times.push(performance.now() - began);
    }
    if (!total) throw new Error(`"${word}" was not found`);
    report(
      `search in ${number(site.pages)} pages, ${what}`,
      `${number(total)} hits`,
      limit ? under(median(times), limit, 'ms', 1) : { text: `${number(median(times), 1)} ms` },
    );
  }

  await server.longestPause();
  const began = performance.now();
  const { total } = JSON.parse(await server.text(`api/search?q=${WORDS.start}*&lang=en`));
  const measured = `${number(total)} hits in ${number(performance.now() - began)} ms`;
  report('the same, a prefix of two letters', `${measured}; longest pause ${number(await server.longestPause())} ms`);
}
