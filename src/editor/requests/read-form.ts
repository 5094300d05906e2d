import { Readable } from 'node:stream';
import { Busboy } from '@fastify/busboy';
import type { FastifyRequest } from 'fastify';
import { formPairs } from '../../http/requests/form-body.js';
import type { FormLimits } from './form-limits.js';

export interface SentForm {
  /** Every field, with "\n" between lines. A name that starts with "_" steers the form and is not content. */
  readonly typed: Map<string, string>;
  readonly file: Buffer | 'too large' | undefined;
  /** What the file was called on the user's computer. */
  readonly filename?: string | undefined;
  /** The size of the body as it was sent. */
  readonly sentBytes: number;
}

type Limits = FormLimits & { readonly fileBytes: number };
type Parsed = ({ readonly fields: [string, string][] } & Partial<Pick<SentForm, 'file' | 'filename'>>) | 'too large';

/** Reads a form of either encoding, and stops as soon as it passes a limit. A body of any other type is an empty form. */
export async function readForm(
  { body, headers }: FastifyRequest,
  limits: Limits,
): Promise<SentForm | 'too large' | 'unreadable'> {
  if (!(body instanceof Readable)) return { typed: new Map(), file: undefined, sentBytes: 0 };
  const type = String(headers['content-type']);
  const isMultipart = /^\s*multipart/i.test(type);
  // A byte of text takes at most three when it is percent-encoded.
  const maxBytes = isMultipart ? limits.requestBytes : Math.min(limits.requestBytes, 3 * limits.textBytes);
  if (Number(headers['content-length']) > maxBytes) return 'too large';

  let sentBytes = 0;
  const chunks = async function* (): AsyncGenerator<Buffer> {
    // The connection has to outlive a body that is left unread, because the reply is still to be sent on it.
    for await (const chunk of body.iterator({ destroyOnReturn: false })) {
      sentBytes += chunk.length;
      if (sentBytes > maxBytes) throw new RangeError('The body is over its limit.');
      yield chunk;
    }
  };
  try {
    const parsed = await (isMultipart ? readParts(chunks(), type, limits) : readPairs(chunks(), limits));
    if (parsed === 'too large') return parsed;
    const typed = new Map(parsed.fields.map(([name, value]) => [name, withLineFeeds(value)]));
    return { typed, file: parsed.file, filename: parsed.filename, sentBytes };
  } catch {
    return sentBytes > maxBytes ? 'too large' : 'unreadable';
  }
}

/** A browser sends every line break as CRLF, whatever it was given. */
export function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

async function readPairs(chunks: AsyncIterable<Buffer>, limits: Limits): Promise<Parsed> {
  const all: Buffer[] = [];
  for await (const chunk of chunks) all.push(chunk);
  const encoded = Buffer.concat(all);
  if (encoded.toString('latin1').split('&', limits.fields + 1).length > limits.fields) return 'too large';
  const fields = formPairs(encoded);
  const textBytes = fields.reduce((sum, [name, value]) => sum + Buffer.byteLength(name + value), 0);
  return textBytes > limits.textBytes ? 'too large' : { fields };
}

function readParts(chunks: AsyncIterable<Buffer>, type: string, limits: Limits): Promise<Parsed> {
  const { textBytes, fileBytes } = limits;
  return new Promise((resolve, reject) => {
    const parser = new Busboy({
      headers: { 'content-type': type },
      limits: { fieldSize: textBytes + 1, fileSize: fileBytes + 1, files: 1, parts: limits.fields },
    });
    const source = Readable.from(chunks, { objectMode: false });
    const fields: [string, string][] = [];
    const fileChunks: Buffer[] = [];
    let filename: string | undefined;
    let textLeft = textBytes;
    const stop = (): unknown => source.unpipe(parser).destroy();
    const fail = (error: unknown): void => {
      stop();
      reject(error);
    };
    const refuse = (): void => {
      stop();
      resolve('too large');
    };

    parser.on('field', (name, value) => {
      textLeft -= Buffer.byteLength(name + value);
      if (textLeft < 0) refuse();
      else fields.push([name, value]);
    });
    parser.on('file', (_name, file, sentName) => {
      filename = sentName;
      file.on('data', (chunk) => fileChunks.push(chunk)).on('error', fail);
    });
    parser.on('partsLimit', refuse).on('error', fail);
    parser.on('finish', () => {
      const file = Buffer.concat(fileChunks);
      resolve({ fields, filename, file: file.length > fileBytes ? 'too large' : file.length > 0 ? file : undefined });
    });
    source.on('error', fail).pipe(parser);
  });
}
