import Fastify from 'fastify';
import { expect, test, vi } from 'vitest';
import { logger } from '../../src/cli/logger.js';

test('an error with no message is logged, and a blank note is not', () => {
  const { log } = Fastify({ logger: logger(true) });
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  log.info('');
  log.error({ err: new RangeError() }, '');
  const written = write.mock.calls.map(([text]) => text);
  write.mockRestore();
  expect(written).toEqual([expect.stringMatching(/^Error: RangeError.*logger\.test/s)]);
});
