import type { Review } from '../findings.js';
import type { SeedFile } from './seed-file.js';

export function warnOfEncoding({ name, isWindows1252 }: SeedFile, { warnings }: Review): void {
  if (!isWindows1252) return;
  warnings.add(
    { file: name },
    'It is not UTF-8, so it was read as Windows-1252. If letters look wrong, save it as UTF-8.',
  );
}
