import { SCHEDULE_COLUMNS } from '../../../content/scheduling/schedule-columns.js';
import type { Queries } from '../../../db/queries.js';
import type { Field } from '../../forms/field.js';
import { Form } from '../../forms/form.js';
import { Refusal } from '../../forms/refusal.js';
import { writeLogged } from '../../history/write-logged.js';
import { type Outcome, redirect } from '../../requests/outcome.js';
import { pressed, type Visit } from '../../requests/visit.js';
import { attachImage } from '../attach-image.js';
import { CUSTOM } from '../page-values.js';
import { preview } from '../preview.js';
import { savePage } from '../save-page.js';
import type { StoredPage } from '../stored-page.js';
import { pageFields } from './page-fields.js';
import { templateChoices } from './template-choices.js';

/**
 * Saves, previews or attaches an image, depending on the pressed button. For saving, `load` runs inside the
 * transaction.
 */
export async function submitPage(visit: Visit, load: (queries: Queries) => Promise<StoredPage>): Promise<Outcome> {
  const { texts, urls, query, snapshot } = visit;
  const [action] = pressed(visit, ['save', 'preview', 'image']);
  const attached = await attachImage(visit);
  if (action === 'image') {
    throw attached
      ? new Refusal(texts.say('images.added'), 200)
      : new Refusal([{ field: '_image', message: texts.say('images.none') }]);
  }

  const templates = await templateChoices(visit);
  const fieldsOf = (stored: StoredPage): Field[] => pageFields(visit, stored, { templates });
  if (action === 'preview') {
    const shown = await load(snapshot.queries);
    const lenient = fieldsOf(shown).map((field) => ({ ...field, required: false }));
    return preview(visit, shown, new Form(visit, lenient).entries());
  }

  return writeLogged(visit, async (edit, log) => {
    const stored = await load(edit.queries);
    const form = new Form(visit, fieldsOf(stored));
    const changes = stored.planned ? form.entries() : form.changes();
    if (stored.planned && !templates.includes(changes.template ?? String(stored.node.template))) {
      throw new Refusal([{ field: 'template', message: texts.say('page.noTemplate') }]);
    }
    await edit.addColumns(
      'pages',
      SCHEDULE_COLUMNS.filter((name) => changes[CUSTOM + name]),
    );
    const done = (await savePage(visit, edit, log, { stored, changes })) ? 'saved' : 'unchanged';
    return redirect(urls.edit(stored.node.internalId, stored.language.lang, { from: query.get('from'), done }));
  });
}
