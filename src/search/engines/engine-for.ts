import type { DialectName } from '../../db/connection.js';
import { fts5 } from './fts5.js';
import { fulltext } from './fulltext.js';
import type { SearchEngine } from './search-engine.js';
import { serverEngine } from './server-engine.js';
import { tsvector } from './tsvector.js';

export function engineFor(dialect: DialectName): SearchEngine {
  return dialect === 'sqlite' ? fts5 : serverEngine(dialect === 'postgres' ? tsvector : fulltext);
}
