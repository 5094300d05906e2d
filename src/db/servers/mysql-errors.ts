import { codeOf } from '../../errors.js';
import type { Diagnosis } from './server.js';

const LOST = /^ER_(SERVER_SHUTDOWN|CONNECTION_KILLED|CLIENT_INTERACTION_TIMEOUT)$/;
const UNREACHABLE = /^ER_(QUERY_INTERRUPTED|CON_COUNT_ERROR|LOCK_WAIT_TIMEOUT)$/;
/** Two texts were compared, and neither can be converted to the other's character set or collation. */
const MISFIT = /^ER_(CANT_AGGREGATE_(2|3|N)COLLATIONS|IMPOSSIBLE_STRING_CONVERSION)$/;

const CONVERT = 'ALTER TABLE … CONVERT TO CHARACTER SET utf8mb4 COLLATE utf8mb4_bin';
const MIXED_COLLATIONS = `Columns that are compared need the same collation. Give each table the same with: ${CONVERT}`;
export const COLLATION_COLLISION =
  'The collation of a column may ignore case and accents, so that "resume" and "résumé" count as the same key. ' +
  `Change one of the two, or make the site's tables tell them apart with: ${CONVERT}`;

export class LockRefused extends Error {
  constructor() {
    super('the server ended the wait for another writer, so nothing was written. Try again.');
  }
}

class StatementTooLarge extends Error {}

export function diagnoseMysql(error: unknown): Diagnosis {
  const code = codeOf(error) ?? '';
  if (error instanceof StatementTooLarge) return { kind: 'failed' };
  if (error instanceof LockRefused || UNREACHABLE.test(code)) return { kind: 'unreachable' };
  if (MISFIT.test(code)) return { kind: 'misfit', advice: MIXED_COLLATIONS };
  if (code === 'ER_DUP_ENTRY') return { kind: 'failed', advice: COLLATION_COLLISION };
  const isFromServer = error instanceof Error && 'sqlState' in error && Boolean(error.sqlState);
  return { kind: isFromServer && !LOST.test(code) ? 'failed' : 'lost' };
}

/** The server would only hang up on such a statement, which looks like a fault of the network. */
export function refuseIfTooLarge(statement: string, parameters: readonly unknown[], maxPacket: number): void {
  // A packet has one byte besides the statement, and must be smaller than the limit.
  const bytes = Buffer.byteLength(statement) + 2;
  if (bytes <= maxPacket) return;
  const longest = parameters.map(String).reduce((a, b) => (b.length > a.length ? b : a), '');
  const table = /`(\w+)`/.exec(statement)?.[1];
  throw new StatementTooLarge(
    `A statement for ${table} has ${bytes} bytes, but the server's max_allowed_packet is ${maxPacket}. ` +
      `Its longest text starts with ${JSON.stringify(longest.slice(0, 60))}. Shorten that page or text, ` +
      `or raise the limit with: SET GLOBAL max_allowed_packet = ${2 ** Math.ceil(Math.log2(bytes))}`,
  );
}
