/** The formats that a workbook names by number only. Dates that follow the reader's country are left to be ISO dates. */
export const BUILT_IN_FORMATS = {
  1: '0',
  2: '0.00',
  3: '#,##0',
  4: '#,##0.00',
  9: '0%',
  10: '0.00%',
  15: 'd-mmm-yy',
  16: 'd-mmm',
  17: 'mmm-yy',
  18: 'h:mm AM/PM',
  19: 'h:mm:ss AM/PM',
  20: 'h:mm',
  21: 'h:mm:ss',
};

const LONGEST_FORMAT = 255;
/** Splits a format into quoted text, an escape, a bracket, a run of digit signs or of one letter, and other signs. */
const TOKEN = /"[^"]*"|[\\_*].|\[[^\]]*\]|AM\/PM|[#0][#0,]*(?:\.[#0]+)?|([a-z])\1*|./gi;

/** A cell's value as an English spreadsheet shows it in this number format. A rare format gives the plain value. */
export function showCell(value: unknown, format = ''): string {
  const tokens: string[] = format.slice(0, LONGEST_FORMAT).match(TOKEN) ?? [];
  // A semicolon starts the format for negative numbers.
  const positive = tokens.includes(';') ? tokens.slice(0, tokens.indexOf(';')) : tokens;
  if (typeof value === 'number') return showNumber(value, positive);
  if (value instanceof Date) return showDate(new Date(Math.round(value.getTime() / 1000) * 1000), positive);
  return typeof value === 'boolean' ? String(value).toUpperCase() : String(value ?? '');
}

function showNumber(value: number, tokens: readonly string[]): string {
  const isDigits = (token: string): boolean => /^[#0]/.test(token);
  // A spreadsheet keeps 15 digits, so that 0.1 + 0.2 shows as 0.3.
  const rounded = (number: number): number => Number(number.toPrecision(15));
  const [digits, ...more] = tokens.filter(isDigits);
  if (!digits || more.length > 0 || tokens.includes('?')) return String(rounded(value));
  const [whole = '', fraction = ''] = digits.split('.');
  const zeros = (part: string): number => Math.min(20, part.replace(/[^0]/g, '').length);
  const number = rounded(Math.abs(value) * (tokens.includes('%') ? 100 : 1)).toLocaleString('en', {
    useGrouping: whole.includes(','),
    minimumIntegerDigits: Math.max(1, zeros(whole)),
    minimumFractionDigits: zeros(fraction),
    maximumFractionDigits: Math.min(20, fraction.length),
  });
  const shown = tokens.map((token) => (isDigits(token) ? number : literal(token))).join('');
  return (value < 0 ? '-' : '') + shown.trim();
}

function showDate(date: Date, tokens: readonly string[]): string {
  if (tokens.length === 0)
    return date
      .toISOString()
      .replace(/T00:00:00.*|(:00)?\.000Z/, '')
      .replace('T', ' ');
  const fields = tokens.map((token) => (/^([ymdhs]+|am\/pm)$/i.test(token) ? token.toLowerCase() : ''));
  const hours = date.getUTCHours();
  const named = (options: Intl.DateTimeFormatOptions): string =>
    date.toLocaleString('en', { ...options, timeZone: 'UTC' });
  const shown = tokens.map((token, at) => {
    const field = fields[at] ?? '';
    const padded = (number: number): string => String(number).padStart(Math.min(2, field.length), '0');
    const length = field.length === 3 ? 'short' : 'long';
    if (field === '') return literal(token);
    if (field === 'am/pm') return hours < 12 ? 'AM' : 'PM';
    if (field[0] === 'y') return String(date.getUTCFullYear()).slice(field.length > 2 ? 0 : -2);
    if (field[0] === 'h') return padded(fields.includes('am/pm') ? hours % 12 || 12 : hours);
    if (field[0] === 's') return padded(date.getUTCSeconds());
    if (field[0] === 'd') return field.length > 2 ? named({ weekday: length }) : padded(date.getUTCDate());
    if (field.length > 2) return named({ month: length });
    // An "m" means minutes after hours or before seconds, and the month elsewhere.
    const isMinutes =
      fields.slice(0, at).findLast(Boolean)?.[0] === 'h' || fields.slice(at + 1).find(Boolean)?.[0] === 's';
    return padded(isMinutes ? date.getUTCMinutes() : date.getUTCMonth() + 1);
  });
  return shown.join('');
}

/** What a token that is no placeholder shows. Colours and padding show nothing, and [$€-407] shows its currency. */
function literal(token: string): string {
  if (token.startsWith('[')) return /^\[\$([^-\]]*)/.exec(token)?.[1] ?? '';
  return /^[_*]/.test(token) ? '' : token.replace(/^"(.*)"$|^\\(.)$/, '$1$2');
}
