import { zipSync } from 'fflate';

const escaped = (text) => String(text).replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');

/**
 * The bytes of an .xlsx file with these sheets. A cell is text, a number, a boolean, null, `[number, format]`, or
 * `{ xml }` with its attributes and content. `parts` adds or replaces files in the archive.
 */
export function workbook(sheets, { merged = '', parts = {} } = {}) {
  const formats = ['General'];
  const content = (cell) => {
    if (Array.isArray(cell)) return ` s="${formats.push(cell[1]) - 1}"><v>${cell[0]}</v>`;
    if (typeof cell === 'string') return ` t="inlineStr"><is><t xml:space="preserve">${escaped(cell)}</t></is>`;
    return cell.xml ?? `${typeof cell === 'boolean' ? ' t="b"' : ''}><v>${Number(cell)}</v>`;
  };
  const row = (cells, y) =>
    `<row r="${y + 1}">${cells.map((cell, x) => (cell === null ? '' : `<c r="${'ABCDEFGH'[x]}${y + 1}"${content(cell)}</c>`)).join('')}</row>`;
  const merges = merged && `<mergeCells><mergeCell ref="${merged}"/></mergeCells>`;
  const names = Object.keys(sheets);
  const type = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const files = {
    'xl/workbook.xml': `<workbook xmlns:r="${type}"><sheets>${names.map((name, n) => `<sheet name="${name}" sheetId="${n + 1}" r:id="r${n}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, n) => `<Relationship Id="r${n}" Type="${type}/worksheet" Target="worksheets/${n}.xml"/>`).join('')}</Relationships>`,
  };
  for (const [n, name] of names.entries()) {
    files[`xl/worksheets/${n}.xml`] =
      `<worksheet><sheetData>${sheets[name].map(row).join('')}</sheetData>${merges}</worksheet>`;
  }
  const codes = formats.map((code, n) =>
    typeof code === 'string' ? `<numFmt numFmtId="${200 + n}" formatCode="${escaped(code)}"/>` : '',
  );
  const styles = formats.map((code, n) => `<xf numFmtId="${typeof code === 'string' ? 200 + n : code}"/>`);
  files['xl/styles.xml'] =
    `<styleSheet><numFmts>${codes.join('')}</numFmts><cellXfs>${styles.join('')}</cellXfs></styleSheet>`;
  const entries = Object.entries({ ...files, ...parts }).map(([name, text]) => [name, Buffer.from(text)]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { level: 1 }));
}
