import fc from 'fast-check';
import { test } from 'vitest';
import { describeDialects } from '../../support/databases.js';
import { Team } from './team.js';

/** How often each step is taken. */
const STEPS = {
  editFile: 4,
  editValueFile: 1,
  addFile: 1,
  removeFile: 1,
  renameFile: 2,
  editPage: 4,
  addPage: 2,
  translatePage: 1,
  movePage: 2,
  removePage: 1,
  editValue: 1,
  runSql: 2,
  seed: 3,
  pull: 3,
  dump: 1,
  clone: 1,
  branch: 1,
};
const names = Object.entries(STEPS).flatMap(([name, weight]) => Array(weight).fill(name));
const step = fc.noBias(fc.tuple(fc.constantFrom(...names), fc.nat(999), fc.nat(999)));

describeDialects('files, git, the editor and SQL on one site', (dialect) => {
  test('lose no edit unless a conflict is reported, and a clone is the same site after pull', async () => {
    const property = fc.asyncProperty(fc.array(step, { maxLength: 40, size: 'max' }), async (steps) => {
      const team = await Team.start(dialect);
      for (const [name, a, b] of [...steps, ['clone']]) {
        await team[name](a, b);
        await team.checkIdentity();
      }
      await team.site.site.close();
    });
    await fc.assert(property, { seed: 16, numRuns: dialect === 'sqlite' ? 15 : 2 });
  }, 300_000);
});
