import type { FastifyServerOptions } from 'fastify';

/** Logs one JSON object per line. Under `--watch` or in a terminal, it prints only the messages. */
export function logger(forPeople: boolean): FastifyServerOptions['logger'] {
  const plain = forPeople || process.stdout.isTTY;
  const write = (line: string): void => {
    const { level, msg, err } = JSON.parse(line);
    // Fastify's own "listening" message is set to empty text and skipped here, because ours says more.
    if (!msg && level < 40) return;
    const label = level >= 50 ? 'Error: ' : level >= 40 ? 'Warning: ' : '';
    process.stdout.write(plain ? `${label}${err?.stack ?? msg}\n` : line);
  };
  return { level: 'info', stream: { write } };
}
