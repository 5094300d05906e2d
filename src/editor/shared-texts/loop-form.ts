import type { Db } from '../../db/tables.js';
import type { Field } from '../forms/field.js';
import { Form } from '../forms/form.js';
import { requestedLanguage } from '../pages/requested.js';
import type { Visit } from '../requests/visit.js';
import { isTemplateName } from './owner.js';
import type { StoredLoop } from './stored-loop.js';

/** Matches the name of a form field that holds one parameter of one item: `RANK:PARAM`. */
export const ITEM_FIELD = /^(\d+):(.+)$/s;
export const INNER_FIELD = '_inner:';
const PARAMS_SUGGESTED = 30;

/** Builds a loop's form: a field for each parameter of each item, an empty item, and a field that adds a parameter. */
export async function loopForm(visit: Visit, db: Db, loop: StoredLoop): Promise<Form> {
  const { texts, typed } = visit;
  const language = requestedLanguage(visit, loop.key.lang);
  // A parameter is stored only once an item has a value for it. Until then, the form itself carries it.
  const carried = [...(typed?.keys() ?? [])].flatMap((name) => ITEM_FIELD.exec(name)?.[2] ?? []).filter(isTemplateName);
  const known = loop.ranks.length > 0 ? loop.params : await paramsElsewhere(db, loop.key.loopName);
  const params = [...new Set([...known, ...carried])].sort();

  const items = [...loop.ranks, loop.nextRank].flatMap((rank) =>
    params.map(
      (param): Field => ({ name: `${rank}:${param}`, label: param, language, stored: loop.value(rank, param) }),
    ),
  );
  const choices = ['along', 'stays'].map((value) => ({ value, label: texts.say(`texts.${value}`) }));
  const inner = loop.innerNames.map((name): Field => {
    const label = texts.say('texts.inner', { name });
    return { name: INNER_FIELD + name, label, choices, stored: 'stays' };
  });
  const adding = { name: '_param', label: texts.say('texts.newParam'), hint: texts.say('texts.nameHint') };
  return new Form(visit, [...items, ...(loop.ownsInnerLoops ? [] : inner), adding]);
}

/** A translation starts with the parameters that the loop has in other languages. */
async function paramsElsewhere(db: Db, name: string): Promise<string[]> {
  const rows = await db
    .selectFrom('loops')
    .select('param')
    .distinct()
    .where('loopName', '=', name)
    .limit(PARAMS_SUGGESTED)
    .execute();
  return rows.map(({ param }) => param);
}
