const PROGRESS_EVERY_MS = 1000;

/** Warnings go to standard error, so that they never mix with output that a script reads. */
export function printWarnings(warnings: Iterable<string>): void {
  for (const warning of warnings) console.warn(`Warning: ${warning}`);
}

/** Returns a function that prints a line of progress at most once a second. A short run prints none. */
export function progressPrinter(): (line: string) => void {
  let printedAt = performance.now();
  return (line) => {
    if (performance.now() - printedAt < PROGRESS_EVERY_MS) return;
    printedAt = performance.now();
    console.warn(`${line}…`);
  };
}
