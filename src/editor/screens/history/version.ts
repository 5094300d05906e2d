import { findNode } from '../../../content/tree/nodes.js';
import type { Queries } from '../../../db/queries.js';
import { comparison } from '../../forms/comparison.js';
import { Refusal } from '../../forms/refusal.js';
import { entryView } from '../../history/entry-view.js';
import { historyFrame } from '../../history/history-frame.js';
import { restorePage } from '../../history/restore-page.js';
import { findVersion, type Version, versionBefore } from '../../history/versions.js';
import { writeLogged } from '../../history/write-logged.js';
import { pageFields } from '../../pages/form/page-fields.js';
import { templateChoices } from '../../pages/form/template-choices.js';
import { type PageValues, valuesOf } from '../../pages/page-values.js';
import { requestedLanguage } from '../../pages/requested.js';
import { savePage } from '../../pages/save-page.js';
import { loadPage, planPage, type StoredPage } from '../../pages/stored-page.js';
import { type Outcome, redirect } from '../../requests/outcome.js';
import { type Screen, type Visit, wholeNumber } from '../../requests/visit.js';
import { editorDb } from '../../tables.js';

/** One version of a page: what it changed, how it differs from the present, and a way back to it. */
export const version: Screen = {
  path: 'pages/:id/history/:version',
  async show(visit): Promise<Outcome> {
    const { texts, snapshot, urls, path } = visit;
    const { queries } = snapshot;
    const { internalId, deletion, ...frame } = await historyFrame(visit);
    const { shown, earlier, restorable } = await requestedVersion(visit, internalId);
    const stored = await presentPage(visit, queries, shown, '');
    const present = stored.row && valuesOf(queries.schema, stored);
    const compare = (
      left: string,
      before: PageValues | undefined,
      right: string,
      after: PageValues | undefined,
    ): object => {
      const all = pageFields(visit, stored).map((field) => ({
        field,
        before: before?.[field.name] ?? '',
        after: after?.[field.name] ?? '',
      }));
      return comparison(
        texts.say(left),
        texts.say(right),
        all.filter((one) => one.before !== one.after),
      );
    };
    const values = {
      ...entryView(visit, shown),
      here: urls.to(path),
      deletion,
      change: earlier
        ? [{ comparison: compare('history.earlier', earlier.values, 'history.later', shown.values) }]
        : [],
      restoring: [{ comparison: compare('history.present', present, 'history.restored', restorable) }],
    };
    return { ...frame, view: 'history/version', values };
  },
  async submit(visit): Promise<Outcome> {
    const { internalId, deletion } = await historyFrame(visit);
    const { shown, restorable } = await requestedVersion(visit, internalId);
    const templates = await templateChoices(visit);
    return writeLogged(visit, async (edit, log) => {
      if (deletion !== undefined) await restorePage(visit, edit, log, deletion);
      const stored = await presentPage(visit, edit.queries, shown, templates[0] ?? '');
      const differing = Object.entries(valuesOf(edit.queries.schema, stored)).flatMap(([name, present]) => {
        const old = restorable[name] ?? '';
        // A template that no longer exists is not restored, because it would break the page.
        return old === present || (name === 'template' && !templates.includes(old)) ? [] : [[name, old]];
      });
      await savePage(visit, edit, log, { stored, changes: Object.fromEntries(differing), action: 'restoreVersion' });
      return redirect(visit.urls.edit(internalId, shown.lang, { done: 'restored' }));
    });
  },
};

/** Finds the version that the URL names. If that is a deletion, `restorable` holds the values that were deleted. */
async function requestedVersion(
  { snapshot, params, texts }: Visit,
  internalId: number,
): Promise<{ shown: Version; earlier: Version | undefined; restorable: PageValues }> {
  const db = editorDb(snapshot.queries);
  const shown = await findVersion(db, internalId, wholeNumber(params.version) ?? 0);
  const earlier = shown && (await versionBefore(db, shown));
  const restorable = shown?.values ?? earlier?.values;
  if (!shown || !restorable) throw new Refusal(texts.say('problem.missing'), 404);
  return { shown, earlier, restorable };
}

/**
 * Loads the page to restore into. A page that seed files or SQL deleted is not in the trash, and is made anew at the
 * top level.
 */
async function presentPage(
  visit: Visit,
  queries: Queries,
  { internalId, lang }: Version,
  template: string,
): Promise<StoredPage> {
  const [node, language] = [await findNode(queries.db, internalId), requestedLanguage(visit, lang)];
  return node
    ? loadPage(queries, node, language)
    : planPage(queries, { internalId, parent: undefined, language, template });
}
