import { Form } from '../../forms/form.js';
import { Refusal } from '../../forms/refusal.js';
import { writeLogged } from '../../history/write-logged.js';
import { requestedPage } from '../../pages/requested.js';
import { sharedLink } from '../../pages/shared-links.js';
import type { StoredPage } from '../../pages/stored-page.js';
import { pageFrame } from '../../pages/tree/page-summary.js';
import type { Outcome } from '../../requests/outcome.js';
import type { Screen, Visit } from '../../requests/visit.js';

const HOURS: Readonly<Record<string, number>> = { hour: 1, day: 24, week: 7 * 24, month: 30 * 24 };
const USUAL = 'week';

/** Makes a link that shows a draft to someone with no account. */
export const share: Screen = {
  path: 'pages/:id/share/:lang',
  async show(visit): Promise<Outcome> {
    return view(visit, await savedPage(visit));
  },
  async submit(visit): Promise<Outcome> {
    const stored = await savedPage(visit);
    const { validity = USUAL } = formOf(visit).entries();
    const expires = Date.now() + Number(HOURS[validity]) * 3_600_000;
    const page = { internalId: stored.node.internalId, lang: stored.language.lang };
    const subject = String(stored.row?.title || stored.row?.pageId);
    await writeLogged(visit, (_edit, log) => log({ action: 'sharePage', subject, ...page }));
    const until = visit.texts.say('share.until', { time: visit.texts.time(expires) });
    return view(visit, stored, { url: sharedLink(visit, stored, expires), until });
  },
};

async function savedPage(visit: Visit): Promise<StoredPage> {
  const stored = await requestedPage(visit);
  if (!stored.row) throw new Refusal(visit.texts.say('problem.pageGone'), 404);
  return stored;
}

function formOf(visit: Visit): Form {
  const { texts } = visit;
  const choices = Object.keys(HOURS).map((value) => ({ value, label: texts.say(`share.${value}`) }));
  return new Form(visit, [{ name: 'validity', label: texts.say('share.validity'), stored: USUAL, choices }]);
}

async function view(visit: Visit, { node }: StoredPage, link?: object): Promise<Outcome> {
  return {
    ...(await pageFrame(visit, node, 'share')),
    view: 'pages/share',
    values: { form: formOf(visit).view(), link },
  };
}
