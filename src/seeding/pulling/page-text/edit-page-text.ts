import { tidyMarkdown } from '../../../text/tidy-markdown.js';
import type { BodyFormat } from '../../files/pages/page-text.js';
import { type FrontMatterValue, isMap } from './front-matter-value.js';
import { reconcile } from './reconcile.js';
import { readTomlSource } from './toml-source.js';
import { withoutNulls } from './toml-spelling.js';
import { readYamlSource } from './yaml-source.js';

export type { FrontMatterValue };

export interface PageEdits {
  /** Top-level keys, spelled as in the file. A key that the file lacks is added. In TOML, `null` removes the key. */
  readonly set?: ReadonlyMap<string, FrontMatterValue>;
  readonly remove?: ReadonlySet<string>;
  /** `null` removes the body. */
  readonly body?: string | null;
}

export interface PageTextOptions {
  readonly format: BodyFormat;
  /** The syntax of the front matter, if the file has none yet. */
  readonly syntax: 'yaml' | 'toml';
}

const FRONT_MATTER = {
  yaml: /^(\s*---[ \t]*\n)(|.*?\n)((?:---|\.\.\.)[ \t]*(?:\n|$))/s,
  toml: /^(\s*\+\+\+[ \t]*\n)(|.*?\n)(\+\+\+[ \t]*(?:\n|$))/s,
};
const OPENING = /^\s*(?:---|\+\+\+)[ \t]*\n/;

/**
 * Changes the text of a page file and leaves all else as it was typed: comments, order, quoting and blank lines.
 * The text has "\n" line ends, and may be empty. Throws if its front matter is not valid.
 */
export function editPageText(text: string, edits: PageEdits, options: PageTextOptions): string {
  const syntax = (['yaml', 'toml'] as const).find((name) => FRONT_MATTER[name].test(text)) ?? options.syntax;
  const fence = syntax === 'yaml' ? '---\n' : '+++\n';
  const [head = '', opening = fence, source = '', closing = fence] = FRONT_MATTER[syntax].exec(text) ?? [];
  if (!head && OPENING.test(text)) throw new Error('The front matter is never closed.');

  const frontMatter = editFrontMatter(source, edits, syntax);
  const body = editBody(text.slice(head.length), edits.body, options.format);
  // A body that starts like front matter needs real front matter above it, even an empty one.
  if (!head && !frontMatter && !OPENING.test(body)) return body;
  return opening + frontMatter + closing + (body && !closing.endsWith('\n') ? '\n' : '') + body;
}

function editFrontMatter(source: string, { set = new Map(), remove }: PageEdits, syntax: 'yaml' | 'toml'): string {
  const read = syntax === 'yaml' ? readYamlSource : readTomlSource;
  const { value } = read(source);
  const kept = Object.entries(isMap(value) ? value : {}).filter(([key]) => !remove?.has(key));
  const wanted = Object.fromEntries([...kept, ...set]);
  return reconcile(source, read, syntax === 'yaml' ? wanted : withoutNulls(wanted));
}

/** Blank lines around Markdown are the file's own and stay. In HTML they are part of the body. */
function editBody(old: string, body: string | null | undefined, format: BodyFormat): string {
  if (body === undefined) return old;
  const present = tidyMarkdown(old);
  if (body === null || body.trim() === '') return present === '' ? old : '';
  if (format === 'html') return body;
  if (present === '') return `${old.slice(0, old.lastIndexOf('\n') + 1)}${tidyMarkdown(body)}\n`;
  const start = old.indexOf(present);
  return old.slice(0, start) + tidyMarkdown(body) + old.slice(start + present.length);
}
