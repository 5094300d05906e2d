import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // Tests get the driver that the product chose. Two copies of SQLite in one process would break each other's locks.
    alias: { 'better-sqlite3': fileURLToPath(new URL('src/db/dialects/sqlite/driver.ts', import.meta.url)) },
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/servers.ts',
    // The default leaves a core idle, and these tests wait a good deal for servers.
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 60_000,
    coverage: { include: ['src/**/*.ts'], reporter: ['text-summary'], thresholds: { statements: 92, branches: 85 } },
  },
});
