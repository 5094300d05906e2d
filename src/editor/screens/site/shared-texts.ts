import { lineageBelow } from '../../../content/lineage.js';
import { languagesInOrder } from '../../pages/requested.js';
import type { Outcome } from '../../requests/outcome.js';
import type { Screen, Visit } from '../../requests/visit.js';
import { type Owner, ownedBy, requestedOwner } from '../../shared-texts/owner.js';

const EXCERPT_LENGTH = 60;

/** The values and loops of all pages or of one, with a column for each language. */
export const sharedTexts: Screen = {
  path: 'texts',
  async show(visit): Promise<Outcome> {
    const { texts, urls } = visit;
    const owner = await requestedOwner(visit);
    const page = owner.internalId;
    const values = {
      intro: texts.say(page === null ? 'texts.sharedIntro' : 'texts.pageIntro'),
      columns: languagesInOrder(visit).map(({ tag }) => ({ name: texts.languageName(tag) })),
      valueRows: await valueRows(visit, owner),
      loopRows: await loopRows(visit, owner),
      newValueUrl: urls.to('texts/value', { page }),
      newLoopUrl: urls.to('texts/loop', { page }),
    };
    return { ...owner.frame, view: 'site/texts', values };
  },
};

async function valueRows(visit: Visit, owner: Owner): Promise<object[]> {
  const rows = await visit.snapshot.queries.db.selectFrom('values').selectAll().where(ownedBy(owner)).execute();
  const byKey = new Map(rows.map(({ lang, param, value }) => [`${lang} ${param}`, [...(value ?? '')]]));
  return [...new Set(rows.map(({ param }) => param))].sort().map((name) => ({
    name,
    url: visit.urls.to('texts/value', { page: owner.internalId, name }),
    cells: languagesInOrder(visit).map(({ lang, tag, textDirection }) => {
      const value = byKey.get(`${lang} ${name}`);
      const text = value && value.slice(0, EXCERPT_LENGTH).join('') + (value.length > EXCERPT_LENGTH ? '…' : '');
      return { tag, textDirection, text, missing: !value };
    }),
  }));
}

/**
 * Lists the owner's outermost loops. A nested loop is listed only if the item that contains it belongs to another
 * owner.
 */
async function loopRows(visit: Visit, owner: Owner): Promise<object[]> {
  const { snapshot, urls, texts } = visit;
  const items = await snapshot.queries.db
    .selectFrom('loops')
    .select(['lang', 'loopName', 'lineage', 'rank'])
    .distinct()
    .where(ownedBy(owner))
    .orderBy('loopName')
    .execute();
  const nested = new Set(items.map((item) => `${item.lang} ${lineageBelow(item)}`));
  const outermost = items.filter(({ lang, lineage }) => !nested.has(`${lang} ${lineage}`));
  const lists = new Map(outermost.map((item) => [`${item.lineage} ${item.loopName}`, item]));
  return [...lists.values()].map(({ loopName: name, lineage }) => ({
    name: lineage ? `${name} (${lineage})` : name,
    cells: languagesInOrder(visit).map(({ lang }) => {
      const count = items.filter(
        (item) => item.lang === lang && item.loopName === name && item.lineage === lineage,
      ).length;
      return {
        url: urls.to('texts/loop', { page: owner.internalId, name, lang, lineage }),
        state: count > 0 ? 'published' : 'missing',
        label: texts.say(count > 0 ? (count === 1 ? 'texts.item' : 'texts.items') : 'state.missing', { count }),
      };
    }),
  }));
}
