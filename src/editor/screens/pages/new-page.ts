import type { Queries } from '../../../db/queries.js';
import { Form } from '../../forms/form.js';
import { pageFields } from '../../pages/form/page-fields.js';
import { pageFormView } from '../../pages/form/page-form-view.js';
import { submitPage } from '../../pages/form/submit-page.js';
import { templateChoices } from '../../pages/form/template-choices.js';
import { newInternalId } from '../../pages/new-internal-id.js';
import { languagesInOrder, optionalNode, requestedLanguage } from '../../pages/requested.js';
import { planPage, type StoredPage } from '../../pages/stored-page.js';
import { trailTo } from '../../pages/tree/page-summary.js';
import { type Outcome, redirect } from '../../requests/outcome.js';
import type { Screen, Visit } from '../../requests/visit.js';

/**
 * Creates a page. The URL parameters `under` and `lang` give its parent and language, and it comes last among its
 * siblings.
 */
export const newPage: Screen = {
  path: 'pages/new',
  async show(visit): Promise<Outcome> {
    const { texts, urls, query, snapshot } = visit;
    if (snapshot.languages.all.length === 0) return redirect(urls.to('languages'));
    const templates = await templateChoices(visit);
    const stored = await plan(visit, snapshot.queries, templates);
    const languages = languagesInOrder(visit).map((language) => ({
      name: texts.languageName(language.tag),
      url: urls.to('pages/new', { under: query.get('under'), lang: language.lang }),
      current: language === stored.language,
    }));
    return {
      kind: 'view',
      view: 'pages/page',
      section: 'pages',
      title: texts.say('tree.new'),
      trail: await trailTo(visit, stored.node.lineage),
      values: { ...pageFormView(visit, stored, new Form(visit, pageFields(visit, stored, { templates }))), languages },
    };
  },
  async submit(visit): Promise<Outcome> {
    const templates = await templateChoices(visit);
    return submitPage(visit, (queries) => plan(visit, queries, templates));
  },
};

async function plan(visit: Visit, queries: Queries, [template = '']: readonly string[]): Promise<StoredPage> {
  return planPage(queries, {
    internalId: await newInternalId(visit.site, queries),
    parent: await optionalNode(visit, 'under', queries),
    language: requestedLanguage(visit, visit.query.get('lang') ?? languagesInOrder(visit)[0]?.lang),
    template,
  });
}
