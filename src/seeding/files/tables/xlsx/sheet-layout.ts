import path from 'node:path';
import { Parser } from 'htmlparser2';
import { PageLookupError } from '../../../../errors.js';
import { MAX_SHEET_CELLS } from '../../../limits.js';
import { BUILT_IN_FORMATS } from './show-cell.js';

type Parts = ReadonlyMap<string, Buffer>;
type Attributes = Readonly<Record<string, string | undefined>>;

export interface Sheet {
  readonly name: string;
  readonly isHidden: boolean;
  readonly part: string;
}

/**
 * The facts about a sheet that read-excel-file does not report. Cells are keyed as "ROW COLUMN", both counted from 1.
 */
export interface SheetLayout {
  readonly formats: Map<string, string>;
  /** Cells that show an error, or whose formula has no stored result. The library reads them as empty. */
  readonly failed: Set<string>;
  readonly merged: { readonly column: number; readonly top: number; readonly bottom: number }[];
}

export function listSheets(parts: Parts): Sheet[] {
  const targets = new Map<string | undefined, string>();
  eachTag(parts.get('xl/_rels/workbook.xml.rels'), (_, { Id, Target = '' }) => {
    targets.set(Id, path.posix.resolve('/xl', Target).slice(1));
  });
  const sheets: Sheet[] = [];
  eachTag(parts.get('xl/workbook.xml'), (tag, attributes) => {
    if (tag !== 'sheet') return;
    const { name = '', state = 'visible' } = attributes;
    const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
    sheets.push({ name, isHidden: state !== 'visible', part: targets.get(id) ?? '' });
  });
  return sheets;
}

/** Reads a sheet's layout. It refuses a sheet so sparse that read-excel-file would fill the memory with empty cells. */
export function sheetLayout(parts: Parts, { part }: Sheet, file: string): SheetLayout {
  const styles = formatsByStyle(parts);
  const layout: SheetLayout = { formats: new Map(), failed: new Set(), merged: [] };
  let [row, column, height, width, isError] = [0, 0, 0, 1, false];
  eachTag(parts.get(part), (tag, { r, s, t, ref = '' }) => {
    if (tag === 'row') height = Math.max(height + 1, Number(r) || 0);
    if (tag === 'c') {
      [row, column] = positionOf(r ?? '');
      [height, isError] = [Math.max(height, row), t === 'e'];
      const format = styles[Number(s ?? 0)];
      if (format && (t ?? 'n') === 'n') layout.formats.set(`${row} ${column}`, format);
    }
    if (tag === 'v' || tag === 'is') width = Math.max(width, column);
    if (tag === 'f' || (tag === 'v' && isError)) layout.failed.add(`${row} ${column}`);
    else if (tag === 'v') layout.failed.delete(`${row} ${column}`);
    if (tag === 'mergeCell') {
      const [first = '', last = first] = ref.split(':');
      const [top, left] = positionOf(first);
      layout.merged.push({ column: left, top, bottom: positionOf(last)[0] });
    }
  });
  const mergedCells = layout.merged.reduce((sum, { top, bottom }) => sum + Math.abs(bottom - top), 0);
  if (height * width <= MAX_SHEET_CELLS && mergedCells <= MAX_SHEET_CELLS) return layout;
  const limit = `A sheet is limited to ${MAX_SHEET_CELLS} cells, and this one has ${height} rows of ${width}`;
  throw new PageLookupError('LIMIT_EXCEEDED', `${limit}. Delete the unused rows and columns, or use CSV.`, { file });
}

/** The number format of each cell style, such as "0.00". */
function formatsByStyle(parts: Parts): (string | undefined)[] {
  const codes = new Map(Object.entries(BUILT_IN_FORMATS));
  const formats: (string | undefined)[] = [];
  let list = '';
  eachTag(parts.get('xl/styles.xml'), (tag, { numFmtId = '', formatCode = '' }) => {
    if (tag.endsWith('Xfs')) list = tag;
    if (tag === 'numFmt') codes.set(numFmtId, formatCode);
    if (tag === 'xf' && list === 'cellXfs') formats.push(codes.get(numFmtId));
  });
  return formats;
}

/** Gives [3, 28] for "AB3". */
function positionOf(address: string): [row: number, column: number] {
  const [, letters = '', digits] = /^([A-Z]{1,3})(\d+)$/.exec(address) ?? [];
  if (digits === undefined) throw new Error(`"${address.slice(0, 20)}" is no address of a cell`);
  return [Number(digits), [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0)];
}

function eachTag(xml: Buffer | undefined, visit: (tag: string, attributes: Attributes) => void): void {
  const onopentag = (name: string, attributes: Attributes): void =>
    visit(name.slice(name.indexOf(':') + 1), attributes);
  new Parser({ onopentag }, { xmlMode: true }).end(xml?.toString());
}
