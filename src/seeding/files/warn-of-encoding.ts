import type { Review } from '../findings.js';
import { nameOfCodePage } from './encoding/choose-code-page.js';
import type { SeedFile } from './seed-file.js';

/** A file does not state its code page, so the user is told which one was assumed. */
export function warnOfEncoding({ name, codePage }: SeedFile, { warnings }: Review): void {
  if (codePage === undefined) return;
  warnings.add(
    { file: name },
    `It is not UTF-8, so it was read as ${nameOfCodePage(codePage)}. If letters look wrong, save it as UTF-8.`,
  );
}
