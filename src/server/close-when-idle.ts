import type { Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

const SWEEP_MS = 50;
/** A request's body has stalled when none of it arrives for this long. */
const STALLED_MS = 2000;

/**
 * Returns a function that starts a shutdown: from then on, each connection is closed as soon as it awaits no reply, or
 * its request's body stalls. Node's `closeIdleConnections` is not enough, because it leaves open a connection that has
 * not yet sent a whole request.
 */
export function closeWhenIdle(server: Server): () => void {
  const latest = new Map<Socket, ServerResponse | undefined>();
  server.on('connection', (socket: Socket) => {
    latest.set(socket, undefined);
    socket.once('close', () => latest.delete(socket));
  });
  server.on('request', (request, response) => latest.set(request.socket, response));

  const progress = new WeakMap<Socket, { bytes: number; at: number }>();
  const hasStalled = (socket: Socket): boolean => {
    const last = progress.get(socket);
    // A paused socket is waiting for us to read, which is not the client's fault.
    if (last?.bytes === socket.bytesRead && !socket.isPaused()) return performance.now() - last.at > STALLED_MS;
    progress.set(socket, { bytes: socket.bytesRead, at: performance.now() });
    return false;
  };

  return () => {
    const sweep = setInterval(() => {
      for (const [socket, response] of latest) {
        if (!response || response.writableFinished || (!response.req.complete && hasStalled(socket))) socket.destroy();
      }
    }, SWEEP_MS).unref();
    server.once('close', () => clearInterval(sweep));
  };
}
