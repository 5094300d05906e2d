import type { Value } from '../../../db/tables.js';
import { doubleQuoted, UNPRINTABLE, yamlEntry } from '../../dumping/yaml-entry.js';

export interface ScalarStyle {
  /** The value that is replaced, as it is written. Its kind of quotes is kept. */
  readonly old?: string;
  /** Inside { }, a comma or a bracket ends an unquoted text. */
  readonly inBraces?: boolean;
  /** The indentation of the key, if a text of several lines may be written as a block below it. */
  readonly blockIndent?: string | undefined;
}

/** A value as YAML writes it after a key. */
export function yamlScalar(value: Value, { old = '', inBraces, blockIndent }: ScalarStyle): string {
  if (value === null) return 'null';
  const text = String(value);
  if (old.startsWith("'") && !text.includes('\n') && !UNPRINTABLE.test(text)) return `'${text.replaceAll("'", "''")}'`;
  const usual = yamlEntry('key', value, blockIndent).slice('key: '.length, -1);
  const fits = usual.includes('\n') ? blockIndent !== undefined : !(inBraces && /[,[\]{}]/.test(usual));
  if (fits && !/^["']/.test(old)) return usual;
  return doubleQuoted(text);
}
