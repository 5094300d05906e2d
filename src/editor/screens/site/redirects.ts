import { decodePath, foldPath, tidyPath } from '../../../content/page-id.js';
import type { Db } from '../../../db/tables.js';
import { Form } from '../../forms/form.js';
import { Refusal } from '../../forms/refusal.js';
import { isReserved, writeLogged } from '../../history/write-logged.js';
import { type Outcome, redirect } from '../../requests/outcome.js';
import { paged } from '../../requests/paging.js';
import { pressed, type Screen, type Visit } from '../../requests/visit.js';

/** Old addresses and the pages that they lead to. Saving an address that is listed changes where it leads. */
export const redirects: Screen = {
  path: 'redirects',
  async show(visit): Promise<Outcome> {
    const { texts, urls, snapshot, query } = visit;
    const words = query.get('q') ?? '';
    const matching = snapshot.queries.db
      .selectFrom('redirects as r')
      .leftJoin('pages as p', (join) => join.onRef('p.internalId', '=', 'r.internalId').onRef('p.lang', '=', 'r.lang'))
      .select(['r.path', 'r.lang', 'r.internalId', 'p.pageId'])
      .where('r.path', 'like', `%${foldPath(words).replace(/[%\\\p{Cc}]/gu, '_')}%`)
      .orderBy('r.path');
    const { rows, pager } = await paged(visit, ({ offset, limit }) => matching.limit(limit).offset(offset).execute());
    const listed = rows.map((row) => ({
      ...row,
      pageUrl: urls.edit(row.internalId, row.lang),
      changeUrl: urls.to('redirects', { from: `/${row.path}`, to: `/${row.pageId ?? ''}` }),
    }));
    const values = { form: formOf(visit).view(), redirects: listed, pager, words };
    return { kind: 'view', view: 'site/redirects', section: 'redirects', title: texts.say('menu.redirects'), values };
  },
  submit(visit): Promise<Outcome> {
    const [action, path] = pressed(visit, ['save', 'delete']);
    return writeLogged(visit, async (edit, log) => {
      if (action === 'delete') {
        await log({
          action: 'deleteRedirect',
          subject: `/${path}`,
          changes: await edit.remove('redirects', [{ path }]),
        });
        return redirect(visit.urls.to('redirects', { done: 'deleted' }));
      }
      const row = await typedRedirect(visit, edit.queries.db);
      await log({ action: 'saveRedirect', subject: `/${row.path}`, changes: await edit.put('redirects', [row]) });
      return redirect(visit.urls.to('redirects', { done: 'saved' }));
    });
  },
};

function formOf(visit: Visit): Form {
  const { texts, query } = visit;
  const field = (name: string) => ({
    name,
    label: texts.say(`redirects.${name}`),
    stored: query.get(name) ?? '',
    required: true,
  });
  return new Form(visit, [
    { ...field('from'), column: 'path', hint: texts.say('redirects.fromHint') },
    { ...field('to'), hint: texts.say('redirects.toHint') },
  ]);
}

async function typedRedirect(visit: Visit, db: Db): Promise<{ path: string; lang: string; internalId: number }> {
  const { from = '', to = '' } = { ...Object.fromEntries(visit.query), ...formOf(visit).entries() };
  const [path, target] = [pathOf(visit, from), pathOf(visit, to)];
  const pageAt = (pageId: string) =>
    db.selectFrom('pages').select(['lang', 'internalId', 'draft']).where('pageId', '=', pageId).executeTakeFirst();
  const refusal = (field: string, key: string, value: string): Refusal =>
    new Refusal([{ field, message: visit.texts.say(key, { value }) }]);

  if (isReserved(visit, path)) throw refusal('from', 'rule.urlReserved', path);
  if ((await pageAt(path))?.draft === 0) throw refusal('from', 'redirects.live', path);
  const page = await pageAt(target);
  if (!page) throw refusal('to', 'redirects.noPage', target);
  return { path, lang: page.lang, internalId: page.internalId };
}

/** Extracts the path from what was typed, because people paste whole, percent-encoded URLs from their browser. */
function pathOf({ site: { urls } }: Visit, typed: string): string {
  const text = typed.trim();
  const pasted = /^https?:\/\/[^/]*([^?#]*)/i.exec(text)?.[1];
  const path = pasted ?? text;
  const own = path.startsWith(`${urls.base}/`) ? path.slice(urls.base.length) : path;
  return tidyPath(decodePath(own) ?? own);
}
