import type { Row } from '../../db/tables.js';
import { shortcodeNames } from '../../lookup/site-code/shortcodes.js';
import { Refusal } from '../forms/refusal.js';
import type { Guest } from '../requests/visit.js';
import type { StoredPage } from './stored-page.js';

const SHOWN_CHARACTERS = 80;

/**
 * Under `markdown.html: "trusted"`, refuses a body that has gained HTML which `"safe"` would remove. Such HTML that is
 * already in the stored body may be kept, moved or deleted. `written` holds the columns that are about to change.
 */
export function refuseAddedHtml({ site, config, texts }: Guest, stored: StoredPage, written: Readonly<Row>): void {
  if (site.config.markdown.html !== 'trusted' || config.allowHtml || !('bodyFormat' in written)) return;
  const after = { ...stored.row, ...written };
  const names = shortcodeNames(site, site.locations.settingsFor(String(after.pageId)));
  const unsafeIn = ({ body, bodyFormat }: Readonly<Row> = {}): string[] =>
    bodyFormat === 'markdown'
      ? site.bodies.markdown.unsafeMarkup(String(body ?? ''), { isShortcode: (name) => names.includes(name) })
      : [];

  const present = unsafeIn(stored.row);
  const added = unsafeIn(after).find((piece) => {
    const at = present.indexOf(piece);
    if (at >= 0) present.splice(at, 1);
    return at < 0;
  });
  if (added === undefined) return;
  const markup = added.length > SHOWN_CHARACTERS ? `${added.slice(0, SHOWN_CHARACTERS)}…` : added.trim();
  throw new Refusal([{ field: 'body', message: texts.say('page.unsafeHtml', { markup }) }]);
}
