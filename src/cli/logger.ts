import type { FastifyServerOptions } from 'fastify';

/** One JSON object a line, or under `--watch` and in a terminal just the messages. */
export function logger(forPeople: boolean): FastifyServerOptions['logger'] {
  const plain = forPeople || process.stdout.isTTY;
  const write = (line: string): void => {
    const { level, msg, err } = JSON.parse(line);
    // Fastify's own "listening" line is blanked, as ours says more.
    if (!msg && level < 40) return;
    const label = level >= 50 ? 'Error: ' : level >= 40 ? 'Warning: ' : '';
    process.stdout.write(plain ? `${label}${err?.stack ?? msg}\n` : line);
  };
  return { level: 'info', stream: { write } };
}
