import type { Row } from '../../../db/tables.js';
import type { Field } from '../../forms/field.js';
import { Form } from '../../forms/form.js';
import { Refusal } from '../../forms/refusal.js';
import { writeLogged } from '../../history/write-logged.js';
import { languagesInOrder, requestedLanguage } from '../../pages/requested.js';
import { type Outcome, redirect } from '../../requests/outcome.js';
import { pressed, type Screen, type Visit } from '../../requests/visit.js';

/** The site's languages, and a form for one more. */
export const languages: Screen = {
  path: 'languages',
  async show(visit): Promise<Outcome> {
    const { texts, urls } = visit;
    const listed = languagesInOrder(visit).map(({ lang, tag, languageName, row }) => ({
      ...{ lang, tag, languageName },
      name: texts.languageName(tag),
      fallback: row.fallback ? texts.languageName(String(row.fallback)) : '',
      url: urls.to(`languages/${lang}`),
    }));
    const values = { languages: listed, form: newForm(visit).view() };
    return { kind: 'view', view: 'site/languages', section: 'languages', title: texts.say('menu.languages'), values };
  },
  submit(visit): Promise<Outcome> {
    const { texts, urls, snapshot } = visit;
    const typed = newForm(visit).entries().lang ?? '';
    const lang = canonicalTag(typed);
    if (!lang || snapshot.languages.find(lang)) {
      throw new Refusal([
        { field: 'lang', message: texts.say(lang ? 'languages.exists' : 'languages.noTag', { value: typed }) },
      ]);
    }
    return writeLogged(visit, async (edit, log) => {
      await log({ action: 'saveLanguage', subject: lang, changes: await edit.put('lang', [{ lang }]) });
      return redirect(urls.to(`languages/${lang}`, { done: 'saved' }));
    });
  },
};

export const editLanguage: Screen = {
  path: 'languages/:lang',
  async show(visit): Promise<Outcome> {
    const { texts, urls, params } = visit;
    const { tag, row } = requestedLanguage(visit, params.lang);
    return {
      kind: 'view',
      view: 'form',
      section: 'languages',
      title: texts.languageName(tag),
      trail: [{ label: texts.say('menu.languages'), url: urls.to('languages') }],
      values: { form: rowForm(visit, row).view(), deletable: true },
    };
  },
  submit(visit): Promise<Outcome> {
    const { lang } = requestedLanguage(visit, visit.params.lang);
    return writeLogged(visit, async (edit, log) => {
      if (pressed(visit, ['save', 'delete'])[0] === 'delete') {
        await log({ action: 'deleteLanguage', subject: lang, changes: await edit.remove('lang', [{ lang }]) });
        return redirect(visit.urls.to('languages', { done: 'deleted' }));
      }
      const [row = { lang }] = (await edit.get('lang', [{ lang }])).values();
      const columns = Object.entries(rowForm(visit, row).changes()).map(([name, text]) => [name, text || null]);
      const changes = await edit.put('lang', [{ ...Object.fromEntries(columns), lang }]);
      await log({ action: 'saveLanguage', subject: lang, changes });
      return redirect(visit.urls.to('languages', { done: 'saved' }));
    });
  },
};

function newForm(visit: Visit): Form {
  const { texts } = visit;
  return new Form(visit, [
    { name: 'lang', label: texts.say('languages.tag'), hint: texts.say('languages.tagHint'), required: true },
  ]);
}

function rowForm(visit: Visit, row: Readonly<Row>): Form {
  const { texts, snapshot } = visit;
  const { schema } = snapshot.queries;
  const others = languagesInOrder(visit).filter(({ lang }) => lang !== row.lang);
  const choices = [
    { value: '', label: texts.say('languages.none') },
    ...others.map(({ lang, tag }) => ({ value: lang, label: texts.languageName(tag) })),
  ];
  const standard: Readonly<Record<string, Partial<Field>>> = {
    collation: { label: texts.say('languages.region'), hint: texts.say('languages.regionHint') },
    fallback: { label: texts.say('languages.fallback'), hint: texts.say('languages.fallbackHint'), choices },
  };
  const language = snapshot.languages.find(String(row.lang));
  const field = (name: string): Field => ({
    ...{ name, label: name, stored: String(row[name] ?? '') },
    ...(standard[name] ?? { language, type: schema.column('lang', name)?.type }),
  });
  return new Form(
    visit,
    schema
      .columns('lang')
      .filter((name) => name !== 'lang')
      .map(field),
  );
}

/**
 * Normalises a language tag, so `pt_br` gives `pt-BR`. It rejects a word such as "French", which only looks like a tag.
 */
function canonicalTag(typed: string): string | undefined {
  const tag = typed.trim().replaceAll('_', '-');
  try {
    return /^[a-z]{2,3}(-|$)/i.test(tag) ? Intl.getCanonicalLocales(tag)[0] : undefined;
  } catch {
    return undefined;
  }
}
