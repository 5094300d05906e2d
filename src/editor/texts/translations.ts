import fs from 'node:fs';
import { Languages } from '../../content/languages/languages.js';
import { Texts } from './texts.js';

const FOLDER = new URL('./', import.meta.url);

/** The languages of the interface: each is a JSON file in this folder. A text that one lacks is shown in English. */
export class Translations {
  readonly languages = new Languages(
    fs.readdirSync(FOLDER).flatMap((file) => (file.endsWith('.json') ? { lang: file.slice(0, -5) } : [])),
  );
  private readonly loaded = new Map<string, Texts>();

  /** The texts for a reader who prefers these language tags, the best first. */
  choose(tags: readonly string[]): Texts {
    const lang = this.languages.preferred(tags)[0]?.lang ?? 'en';
    const texts = this.loaded.get(lang) ?? new Texts(lang, new Map([...read('en'), ...read(lang)]));
    this.loaded.set(lang, texts);
    return texts;
  }
}

function read(lang: string): [string, string][] {
  return Object.entries(JSON.parse(fs.readFileSync(new URL(`${lang}.json`, FOLDER), 'utf8')));
}
