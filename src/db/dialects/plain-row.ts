import type { Row, Value } from '../tables.js';

/** Replaces a driver's own types by text and numbers, in place. */
export function plainRow(row: Record<string, unknown>): Row {
  for (const column in row) row[column] = plainValue(row[column]);
  return row as Row;
}

export function plainValue(value: unknown): Value {
  if (typeof value === 'string' || typeof value === 'number' || value === null) return value;
  if (typeof value === 'boolean') return Number(value);
  if (typeof value === 'bigint') return wholeNumber(value);
  return String(value);
}

/** Gives a number if it can hold the value exactly, and otherwise the digits as text. */
export function wholeNumber(digits: string | bigint): number | string {
  const number = Number(digits);
  return Number.isSafeInteger(number) ? number : String(digits);
}
