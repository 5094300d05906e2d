import { tidyPath } from '../../../content/page-id.js';
import type { Row } from '../../../db/tables.js';
import { tidyMarkdown } from '../../../text/tidy-markdown.js';
import { addressKey } from '../../address-key.js';
import { bodyOf } from '../../files/pages/page-text.js';
import { isReservedKey } from '../../planning/pages/front-matter.js';
import { changedFields } from '../stored-content.js';
import type { PageEdit } from './page-edit.js';

/** What the address of a page is made of if its file states none. */
export interface Address {
  readonly above: string;
  readonly name: string;
}

/** Makes a file say what the database has of its page in its language. `given` is the row that it says now. */
export function writeVersion(edit: PageEdit, given: Readonly<Row>, stored: Readonly<Row>, address: Address): void {
  const changed = changedFields('pages', { ...given, pageId: stored.pageId ?? null }, stored);
  if (changed.includes('title')) writeField(edit, 'title', 'title', stored);
  writeAddress(edit, String(stored.pageId), address);
  for (const column of changed.filter((one) => one !== 'title')) {
    if (column === 'body') writeBody(edit, stored);
    else if (column === 'draft') edit.set('pages.draft', 'draft', stored.draft === 1);
    // An empty text, unlike a key with no value, can be written in TOML too.
    else if (column === 'bodyFormat') edit.set('pages.bodyFormat', column, stored.bodyFormat ?? '');
    else if (column === 'lastmod' && 'lastmod' in given && !edit.has('pages.lastmod')) writeOwnLastmod(edit, stored);
    else
      writeField(
        edit,
        column,
        isReservedKey(column) || edit.has(`loops.${column}`) ? `pages.${column}` : column,
        stored,
      );
  }
}

function writeField(edit: PageEdit, column: string, name: string, { [column]: value = null }: Readonly<Row>): void {
  if (value === null) edit.remove(`pages.${column}`);
  else edit.set(`pages.${column}`, name, String(value));
}

/** Where the languages of a page state different dates, the key `lastmod` is that language's own. */
function writeOwnLastmod(edit: PageEdit, stored: Readonly<Row>): void {
  if (stored.lastmod) edit.set('structure.lastmod', 'lastmod', stored.lastmod);
  else edit.remove('structure.lastmod');
}

function writeAddress(edit: PageEdit, pageId: string, { above, name }: Address): void {
  const { pages, steering, keys } = edit.version;
  const slug = steering.row.slug ?? name;
  if ((pages.row.pageId ?? (slug === '' ? above : `${above}/${slug}`)) === pageId) return;
  const statesUrl = typeof pages.row.pageId === 'string' && tidyPath(pageId) === pageId;
  const [key, value] = statesUrl ? ['url', pageId] : (addressKey(pageId, above, name) ?? []);
  if (key !== 'slug') edit.remove('steering.slug');
  if (key === undefined || key === 'slug') edit.remove('pages.pageId');
  if (key === undefined || value === undefined) return;
  if (key === 'slug') edit.set('steering.slug', key, value);
  else if (key === 'url' || keys.get('pages.pageId')?.toLowerCase() !== 'url') edit.set('pages.pageId', key, value);
  else {
    // The key `url` tidies slashes, so an address with odd ones needs the key `pageId` in its place.
    edit.remove('pages.pageId');
    edit.set(key, key, value);
  }
}

/** A body that would not read back the same from below the front matter is written as the key `body`. */
function writeBody(edit: PageEdit, { body, bodyFormat }: Readonly<Row>): void {
  const text = bodyFormat === 'markdown' ? tidyMarkdown(String(body ?? '')) : String(body ?? '');
  const fits = !body || (!text.includes('\r') && bodyOf(text, edit.version.source.format) === text);
  edit.body = fits && body ? text : null;
  if (fits) edit.remove('pages.body');
  else edit.set('pages.body', 'body', String(body));
}
