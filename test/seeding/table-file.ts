import fs from 'node:fs';
import { SeedFile } from '../../src/seeding/files/seed-file.js';
import { TableFiles } from '../../src/seeding/files/tables/table-files.js';
import { Findings } from '../../src/seeding/findings.js';
import { Columns } from '../../src/seeding/planning/cells/columns.js';
import { tableRows } from '../../src/seeding/planning/table-rows.js';

import { siteWith } from './seeded-site.js';

/** The schema of an empty database, which is read once. */
const schemas = [];

/** Reads `content` as the file `seeds/NAME`. Throws at any fault. */
export async function tableFile(name, content) {
  schemas[0] ??= (await (await siteWith({})).site.database.inspect()).schema;
  const review = { faults: new Findings(), warnings: new Findings() };
  const source = new SeedFile(Buffer.from(content), `seeds/${name}`, fs.statSync('.'));
  const [file] = (await new TableFiles().open([source], review)).tableFiles;
  const given = [...tableRows(file, new Columns(schemas[0], review), review.faults)];
  review.faults.refuse('SEED_INVALID', '');
  return { file, given, rows: given.map(({ row }) => row), warnings: review.warnings.lines() };
}
