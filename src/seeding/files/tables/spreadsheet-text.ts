/** Matches the start of a formula, also behind apostrophes. */
const FORMULA = /^'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
const EMPTY_TEXT = "''";
const APOSTROPHES = /^'{2,}$/;

/** Writes a value so that no spreadsheet runs it as a formula. An empty cell is NULL, so empty text is written ''. */
export function toCell(text: string | null): string {
  if (text === null) return '';
  if (text === '') return EMPTY_TEXT;
  return FORMULA.test(text) || APOSTROPHES.test(text) ? `'${text}` : text;
}

/** Undoes `toCell`. Any other apostrophe belongs to the text. */
export function fromCell(cell: string): string | null {
  if (cell === '') return null;
  if (!cell.startsWith("'")) return cell;
  if (cell === EMPTY_TEXT) return '';
  return FORMULA.test(cell) || APOSTROPHES.test(cell) ? cell.slice(1) : cell;
}
