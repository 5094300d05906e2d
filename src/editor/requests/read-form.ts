import { Readable } from 'node:stream';
import { Busboy } from '@fastify/busboy';
import type { FastifyRequest } from 'fastify';
import { Refusal } from '../forms/refusal.js';
import type { Texts } from '../texts/texts.js';

export const MAX_FIELDS = 50_000;
/** A file over its limit is read to its end, so that the text around it is kept; but not one as large as this. */
const MAX_REQUEST_BYTES = 100 * 1024 * 1024;

export interface SentForm {
  /** Every field, with "\n" between lines. A name that starts with "_" steers the form and is not content. */
  readonly typed: Map<string, string>;
  readonly file: Buffer | 'too large' | undefined;
}

interface Limits {
  readonly textBytes: number;
  readonly fileBytes: number;
}

export async function readForm({ body, headers }: FastifyRequest, limits: Limits, texts: Texts): Promise<SentForm> {
  const tooLarge = new Refusal(texts.say('problem.tooLarge'), 413);
  if (Number(headers['content-length']) > MAX_REQUEST_BYTES) throw tooLarge;
  const { fields, file } =
    body instanceof Readable
      ? await readParts(body, String(headers['content-type']), limits, tooLarge).catch((error) => {
          throw error instanceof Refusal ? error : new Refusal(texts.say('problem.unreadable'), 400);
        })
      : { fields: readPairs(Buffer.isBuffer(body) ? body.toString() : '', limits, tooLarge), file: undefined };
  return { typed: new Map(fields.map(([name, value]) => [name, withLineFeeds(value)])), file };
}

/** A browser sends every line break as CRLF, whatever it was given. */
export function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

function readPairs(encoded: string, { textBytes }: Limits, tooLarge: Refusal): [string, string][] {
  if (encoded.split('&', MAX_FIELDS + 1).length > MAX_FIELDS) throw tooLarge;
  const fields = [...new URLSearchParams(encoded)];
  if (fields.reduce((sum, [name, value]) => sum + Buffer.byteLength(name + value), 0) > textBytes) throw tooLarge;
  return fields;
}

function readParts(
  stream: Readable,
  type: string,
  { textBytes, fileBytes }: Limits,
  tooLarge: Refusal,
): Promise<{ fields: [string, string][]; file: SentForm['file'] }> {
  return new Promise((resolve, reject) => {
    const limits = { fieldSize: textBytes + 1, fileSize: fileBytes + 1, files: 1, parts: MAX_FIELDS };
    const parser = new Busboy({ headers: { 'content-type': type }, limits });
    const fields: [string, string][] = [];
    const chunks: Buffer[] = [];
    let [textLeft, requestLeft] = [textBytes, MAX_REQUEST_BYTES];
    const stop = (error: unknown): void => {
      stream.unpipe(parser).pause();
      reject(error);
    };

    parser.on('field', (name, value) => {
      textLeft -= Buffer.byteLength(name + value);
      if (textLeft < 0) stop(tooLarge);
      else fields.push([name, value]);
    });
    parser.on('file', (_name, file) => file.on('data', (chunk) => chunks.push(chunk)).on('error', stop));
    parser.on('partsLimit', () => stop(tooLarge)).on('error', stop);
    parser.on('finish', () => {
      const file = Buffer.concat(chunks);
      resolve({ fields, file: file.length > fileBytes ? 'too large' : file.length > 0 ? file : undefined });
    });
    stream.on('error', stop).pipe(parser);
    stream.on('data', (chunk: Buffer) => {
      requestLeft -= chunk.length;
      if (requestLeft < 0) stop(tooLarge);
    });
  });
}
