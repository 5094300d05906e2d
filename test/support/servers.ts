/** The environment variable that names each database server. */
export const SERVERS = { postgres: 'PAGELOOKUP_TEST_POSTGRES', mysql: 'PAGELOOKUP_TEST_MYSQL' };

/** Vitest calls this after the last test. Its own summary only counts what was skipped. */
export function teardown() {
  for (const [dialect, variable] of Object.entries(SERVERS)) {
    if (!process.env[variable])
      console.log(`Skipped the tests on ${dialect}: ${variable} is not set. See CONTRIBUTING.md.`);
  }
}
