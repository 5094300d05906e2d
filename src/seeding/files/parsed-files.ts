import type { SeedFile } from './seed-file.js';

/** Caches the result of parsing each file until the file changes. */
export class ParsedFiles<T> {
  private readonly byFile = new Map<string, { source: SeedFile; value: T }>();

  of(source: SeedFile, parse: () => T): { source: SeedFile; value: T } {
    const known = this.byFile.get(source.name);
    const entry = known?.source.stamp === source.stamp ? known : { source, value: parse() };
    this.byFile.set(source.name, entry);
    return entry;
  }

  keepOnly(names: ReadonlySet<string>): void {
    for (const name of this.byFile.keys()) if (!names.has(name)) this.byFile.delete(name);
  }
}
