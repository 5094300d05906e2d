import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import { statusPage } from '../http/replies/replies.js';
import { MAX_HEAD_BYTES } from '../http/requests/request-target.js';

const TOO_LONG = `The URL and the headers are limited to ${MAX_HEAD_BYTES / 1024} KB together.`;

interface ParseError {
  readonly code: string;
  /** The last bytes that arrived. `bytesParsed` says how far into them the parser got. */
  readonly rawPacket?: unknown;
  readonly bytesParsed?: number;
}

/** Sends an HTML error page for a request that Node could not parse. Fastify would send JSON. */
export function refuseUnparsed(error: ParseError, socket: Socket): void {
  if (socket.writable && error.code !== 'ECONNRESET') {
    const status = statusOf(error);
    const page = statusPage(status, error.code === 'HPE_HEADER_OVERFLOW' ? TOO_LONG : '');
    const headers = `Content-Type: text/html; charset=utf-8\r\nContent-Length: ${page.length}\r\nConnection: close`;
    socket.write(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers}\r\n\r\n${page}`);
  }
  socket.destroy();
}

function statusOf({ code, rawPacket, bytesParsed }: ParseError): number {
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT') return 408;
  if (code !== 'HPE_HEADER_OVERFLOW') return 400;
  // Node has one limit for the URL and the headers, and does not say which broke it.
  const packet = Buffer.isBuffer(rawPacket) ? rawPacket.toString('latin1') : '';
  const lineEnd = packet.indexOf('\r\n', Math.max(0, (bytesParsed ?? 0) - 1));
  const inUrl = lineEnd < 0 ? !packet.includes('\n') : / HTTP\/1\.\d$/.test(packet.slice(0, lineEnd));
  return inUrl ? 414 : 431;
}
