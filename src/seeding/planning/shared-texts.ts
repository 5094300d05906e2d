import type { Row } from '../../db/tables.js';

/** Keeps one copy of each text. The rows of a large tree repeat a few templates, dates and lineages. */
export class SharedTexts {
  private readonly texts = new Map<string, string>();

  share(row: Row): void {
    for (const column in row) {
      const value = row[column];
      if (typeof value !== 'string') continue;
      const known = this.texts.get(value);
      if (known === undefined) this.texts.set(value, value);
      else row[column] = known;
    }
  }
}
