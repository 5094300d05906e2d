import type { Row } from '../../../db/tables.js';
import { columnsOf } from '../../engines/fts5/columns.js';
import { makePiece, type Piece, type PieceOrder } from '../../engines/fts5/piece.js';
import { MarkupStripper } from '../../text/markup-stripper.js';
import { PageText, type Recipe } from '../../text/page-text.js';
import { WordFolder } from '../../text/word-folder.js';
import { ScratchFile } from './scratch-file.js';

const [WAITING, CLAIMED, BUILT] = [0, 1, 2];

/** Some thousands of pages in one language, to be indexed by whichever thread gets to them first. */
export interface Part extends PieceOrder {
  /** Of its `PageText`. */
  readonly recipe: Recipe;
  /** Descriptors of scratch files: one of lists of pages, and one for the `BuiltPart`. */
  readonly input: number;
  readonly output: number;
  /** Shared by all threads. */
  readonly state: Int32Array;
}

export interface BuiltPart {
  readonly piece: Piece;
  /** For `search_entries`. */
  readonly entries: Row[];
}

export function waiting(): Part['state'] {
  return new Int32Array(new SharedArrayBuffer(4)).fill(WAITING);
}

/** True for one caller only, who then builds the part or lets it be. */
export function claim({ state }: Part): boolean {
  return Atomics.compareExchange(state, 0, WAITING, CLAIMED) === WAITING;
}

export function isBuilt({ state }: Part): boolean {
  return Atomics.load(state, 0) === BUILT;
}

export function build(part: Part): void {
  const input = new ScratchFile<Row[]>(part.input);
  const [text, stripper, folder] = [new PageText(part.recipe), new MarkupStripper(), new WordFolder()];
  const entries: Row[] = [];
  function* texts(): Generator<string[]> {
    for (const pages of input.values()) {
      for (const page of pages) {
        const { lang = null, internalId = null } = page;
        entries.push({ id: part.firstRowid + entries.length, lang, internalId });
        const searched = text.of(page, (source, format) => stripper.roughText(source, format));
        yield columnsOf(searched, folder);
      }
    }
  }
  new ScratchFile<BuiltPart>(part.output).append({ piece: makePiece(part, texts()), entries });
  input.empty();
  Atomics.store(part.state, 0, BUILT);
}
