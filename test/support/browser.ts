import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, onTestFinished, test } from 'vitest';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const AXE = createRequire(import.meta.url).resolve('axe-core/axe.min.js');

function findChromium() {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  return process.env.PAGELOOKUP_TEST_CHROMIUM || onPath.find((file) => fs.existsSync(file));
}

/**
 * Declares tests that share one headless Chromium. Without Chromium they are skipped, but not in CI.
 * `declare` gets `newPage(contextOptions)`: a tab with cookies of its own, closed when the test ends.
 */
export function describeBrowser(title, declare) {
  describe(title, () => {
    const executablePath = findChromium();
    if (!executablePath) {
      return test.skipIf(!process.env.CI)('needs chromium on PATH or in PAGELOOKUP_TEST_CHROMIUM', () => {
        throw new Error('Chromium was not found');
      });
    }
    let browser = null;
    beforeAll(async () => {
      browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
    });
    afterAll(() => browser?.close());
    declare(async (options = {}) => {
      const context = await browser.newContext(options);
      onTestFinished(() => context.close());
      return context.newPage();
    });
  });
}

/** What axe finds serious or critical on the open page, as `rule: selector` lines. */
export async function seriousViolations(page) {
  await page.evaluate(fs.readFileSync(AXE, 'utf8'));
  const { violations } = await page.evaluate('axe.run()');
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.target}`));
}
