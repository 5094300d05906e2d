import fs from 'node:fs';
import { type ErrorCode, messageOf, PageLookupError } from '../errors.js';
import { decodeText } from './decode-text.js';

const MAX_MEGABYTES = 128;

/** Reads a JSON file in any usual encoding. A syntax error gets the given code, and its line if V8 reports one. */
export function readJson(file: string, code: ErrorCode): unknown {
  const text = decodeText(readBytes(file), { file });
  try {
    return JSON.parse(text);
  } catch (cause) {
    const [, reason = '', position] = /^(.*?)(?: (?:in JSON )?at position (\d+).*)?$/s.exec(messageOf(cause)) ?? [];
    const lines = position === undefined ? undefined : text.slice(0, Number(position)).split('\n');
    const place = { file, line: lines?.length, column: lines && (lines.at(-1) ?? '').length + 1 };
    throw new PageLookupError(code, `This is not valid JSON: ${reason}`, { ...place, cause });
  }
}

function readBytes(file: string): Buffer {
  try {
    if (fs.statSync(file).size <= MAX_MEGABYTES * 2 ** 20) return fs.readFileSync(file);
  } catch (cause) {
    throw new PageLookupError('FILE_UNREADABLE', `It cannot be read: ${messageOf(cause)}`, { file, cause });
  }
  const message = `A JSON file is limited to ${MAX_MEGABYTES} MB. Is this the right file?`;
  throw new PageLookupError('LIMIT_EXCEEDED', message, { file });
}
