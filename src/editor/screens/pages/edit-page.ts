import { Form } from '../../forms/form.js';
import { pageFields } from '../../pages/form/page-fields.js';
import { pageFormView } from '../../pages/form/page-form-view.js';
import { submitPage } from '../../pages/form/submit-page.js';
import { templateChoices } from '../../pages/form/template-choices.js';
import { preview } from '../../pages/preview.js';
import { requestedPage } from '../../pages/requested.js';
import { loadPage } from '../../pages/stored-page.js';
import { pageFrame } from '../../pages/tree/page-summary.js';
import type { Outcome } from '../../requests/outcome.js';
import type { Screen } from '../../requests/visit.js';

/**
 * Edits a page in one language. The language in the URL parameter `from` is shown beside it. Beside a missing
 * translation, another language is always shown.
 */
export const editPage: Screen = {
  path: 'pages/:id/edit/:lang',
  async show(visit): Promise<Outcome> {
    const { snapshot, query, urls, site } = visit;
    const stored = await requestedPage(visit);
    const { node, language, row } = stored;
    const frame = await pageFrame(visit, node, 'content');
    const { states, main } = frame.page;

    const others = states.filter(({ lang, state }) => lang !== language.lang && state !== 'missing');
    const from = others.find(({ lang }) => lang === (query.get('from') ?? (row ? undefined : main?.lang)));
    const sourceLanguage = from && snapshot.languages.find(from.lang);
    const source = sourceLanguage && (await loadPage(snapshot.queries, node, sourceLanguage));
    const form = new Form(visit, pageFields(visit, stored, { templates: await templateChoices(visit), source }));
    const own = (screen: string): string => urls.to(`pages/${node.internalId}/${screen}/${language.lang}`);
    const isShown = states.some(({ lang, state }) => lang === language.lang && state === 'published');
    return {
      ...frame,
      view: 'pages/page',
      title: String(row?.title || frame.title),
      values: {
        ...pageFormView(visit, stored, form),
        languages: states.map((state) => ({ ...state, current: state.lang === language.lang })),
        sources: others.map(({ lang, name }) => ({
          name,
          current: lang === from?.lang,
          url: urls.edit(node.internalId, language.lang, { from: lang === from?.lang ? undefined : lang }),
        })),
        saved: row && {
          viewUrl: isShown ? site.urls.path(String(row.pageId)) : own('preview'),
          shareUrl: own('share'),
        },
      },
    };
  },
  submit(visit): Promise<Outcome> {
    return submitPage(visit, (queries) => requestedPage(visit, queries));
  },
};

/** Previews a page as it is saved, even if it is a draft. */
export const previewPage: Screen = {
  path: 'pages/:id/preview/:lang',
  async show(visit): Promise<Outcome> {
    return preview(visit, await requestedPage(visit));
  },
};
