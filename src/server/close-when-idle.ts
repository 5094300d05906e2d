import type { Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

const SWEEP_MS = 50;

/**
 * Returns a function that starts a shutdown: from then on, each connection is closed as soon as it awaits no reply.
 * Node's `closeIdleConnections` is not enough, because it leaves open a connection that has not yet sent a whole
 * request.
 */
export function closeWhenIdle(server: Server): () => void {
  const latest = new Map<Socket, ServerResponse | undefined>();
  server.on('connection', (socket: Socket) => {
    latest.set(socket, undefined);
    socket.once('close', () => latest.delete(socket));
  });
  server.on('request', (request, response) => latest.set(request.socket, response));

  return () => {
    const sweep = setInterval(() => {
      for (const [socket, response] of latest) if (!response || response.writableFinished) socket.destroy();
    }, SWEEP_MS).unref();
    server.once('close', () => clearInterval(sweep));
  };
}
