import { randomUUID } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import type { FastifyInstance } from 'fastify';

const PATH = '/.pagelookup/reload';

/**
 * Reloads open pages. Each knows the version of the site that it shows, and is told the present one whenever it
 * connects, so it misses no change: not while it loads, is hidden, or the server restarts.
 */
export class Reloader {
  private version = randomUUID();
  private readonly listeners = new Set<ServerResponse>();

  /** `base` is the path that the site lives under. */
  constructor(
    app: FastifyInstance,
    private readonly base: string,
  ) {
    app.get(decodeURI(base) + PATH, { exposeHeadRoute: false }, (_request, reply) => {
      const response = reply.hijack().raw;
      // The last header keeps nginx from holding events back.
      response.writeHead(200, {
        'content-type': 'text/event-stream',
        'cache-control': 'no-store',
        'x-accel-buffering': 'no',
      });
      this.listeners.add(response.on('close', () => this.listeners.delete(response)));
      this.tell(response);
    });
    app.addHook('preClose', async () => {
      for (const response of this.listeners) response.destroy();
    });
  }

  /** The script to add to a page. A browser allows only six connections to a host, so a hidden tab closes its own. */
  get script(): string {
    return `<script>(() => {
  let events;
  const listen = () => {
    events?.close();
    if (document.hidden) return;
    events = new EventSource(location.origin + ${JSON.stringify(this.base + PATH)});
    events.onmessage = ({ data }) => data === "${this.version}" || location.reload();
  };
  document.addEventListener("visibilitychange", listen);
  listen();
})()</script>`;
  }

  reload(): void {
    this.version = randomUUID();
    for (const response of this.listeners) this.tell(response);
  }

  private tell(response: ServerResponse): void {
    response.write(`retry: 500\ndata: ${this.version}\n\n`);
  }
}
