import type { Db } from '../../../db/tables.js';
import type { Field } from '../../forms/field.js';
import { Form } from '../../forms/form.js';
import { Refusal } from '../../forms/refusal.js';
import { writeLogged } from '../../history/write-logged.js';
import { languagesInOrder } from '../../pages/requested.js';
import { type Outcome, redirect } from '../../requests/outcome.js';
import { pressed, type Screen, type Visit } from '../../requests/visit.js';
import { frameBelow, isTemplateName, type Owner, ownedBy, requestedOwner } from '../../shared-texts/owner.js';
import { putOrRemove } from '../../shared-texts/put-or-remove.js';

const TEXT = 'text:';

/**
 * Edits the value in the URL parameter `name`, or a new one, in all languages at once. An empty text is stored as no
 * row.
 */
export const value: Screen = {
  path: 'texts/value',
  async show(visit): Promise<Outcome> {
    const owner = await requestedOwner(visit);
    const name = visit.query.get('name');
    const form = await formOf(visit, visit.snapshot.queries.db, owner);
    const values = { form: form.view(), intro: visit.texts.say('texts.valueIntro'), deletable: Boolean(name) };
    return { ...frameBelow(owner, name || visit.texts.say('texts.newValue')), view: 'form', values };
  },
  async submit(visit): Promise<Outcome> {
    const owner = await requestedOwner(visit);
    const { internalId } = owner;
    const deleting = pressed(visit, ['save', 'delete'])[0] === 'delete';
    return writeLogged(visit, async (edit, log) => {
      const { db } = edit.queries;
      const form = await formOf(visit, db, owner);
      if (deleting) form.refuseIfStale();
      const typed = form.changes();
      const param = visit.query.get('name') || (await newName(visit, db, owner, typed.name ?? ''));
      const rows = languagesInOrder(visit).flatMap(({ lang }) => {
        const text = deleting ? '' : typed[TEXT + lang];
        return text === undefined ? [] : { lang, internalId, param, value: text };
      });
      const changes = await putOrRemove(edit, 'values', rows);
      await log({
        action: deleting ? 'deleteValue' : 'saveValue',
        subject: param,
        internalId: internalId ?? undefined,
        changes,
      });
      return redirect(owner.url(changes.length === 0 ? 'unchanged' : deleting ? 'deleted' : 'saved'));
    });
  },
};

async function formOf(visit: Visit, db: Db, owner: Owner): Promise<Form> {
  const { texts, query } = visit;
  const name = query.get('name');
  const stored = name ? await textsOf(db, owner, name) : undefined;
  const fields = languagesInOrder(visit).map((language): Field => {
    const { lang, tag } = language;
    return { name: TEXT + lang, label: texts.languageName(tag), language, rows: 2, stored: stored?.get(lang) };
  });
  const naming = { name: 'name', label: texts.say('texts.name'), hint: texts.say('texts.nameHint'), required: true };
  return new Form(visit, name ? fields : [naming, ...fields]);
}

async function textsOf(db: Db, owner: Owner, name: string): Promise<Map<string, string>> {
  const rows = await db.selectFrom('values').selectAll().where(ownedBy(owner)).where('param', '=', name).execute();
  return new Map(rows.map((row) => [row.lang, row.value ?? '']));
}

async function newName({ texts }: Visit, db: Db, owner: Owner, typed: string): Promise<string> {
  const name = typed.trim();
  const fault = isTemplateName(name) ? (await textsOf(db, owner, name)).size > 0 && 'texts.nameTaken' : 'texts.badName';
  if (fault) throw new Refusal([{ field: 'name', message: texts.say(fault) }]);
  return name;
}
