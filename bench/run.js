// npm run bench [-- PART…]. docs/performance.md has the method.
import os from 'node:os';
import { collections } from './collections.js';
import { search, seeding } from './editing.js';
import { scale, sitemap } from './scale.js';
import { stopAll } from './servers.js';
import { floods, postgres, serving } from './serving.js';
import { Sites } from './sites.js';
import { templates } from './templates.js';

const PARTS = { templates, serving, floods, postgres, seeding, scale, sitemap, search, collections };
const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (wanted.some((name) => !(name in PARTS))) {
  console.error(`The parts are: ${Object.keys(PARTS).join(', ')}`);
  process.exit(2);
}

console.log(`${os.cpus().length} cores of ${os.cpus()[0].model}, Node ${process.version}\n`);
console.log('| what | measured | target |\n|---|---|---|');
const sites = new Sites();
try {
  for (const name of wanted) {
    await PARTS[name](sites);
    await stopAll();
  }
} finally {
  await stopAll();
  await sites.cleanUp();
}
