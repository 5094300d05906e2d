import type { Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

const SWEEP_MS = 50;

/**
 * Watches a server's connections. From the call of the function that it returns, each is closed once no reply is owed on it.
 * Node's `closeIdleConnections` would leave open one that has sent no request yet, as browsers keep, or only part of one.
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
