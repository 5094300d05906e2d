import type { Db } from '../../../db/tables.js';
import { Form } from '../../forms/form.js';
import { Refusal } from '../../forms/refusal.js';
import { writeLogged } from '../../history/write-logged.js';
import { languagesInOrder, requestedLanguage } from '../../pages/requested.js';
import { type Outcome, redirect } from '../../requests/outcome.js';
import { pressed, type Screen, type Visit } from '../../requests/visit.js';
import { INNER_FIELD, ITEM_FIELD, loopForm } from '../../shared-texts/loop-form.js';
import { frameBelow, isTemplateName, type Owner, requestedOwner } from '../../shared-texts/owner.js';
import { putOrRemove } from '../../shared-texts/put-or-remove.js';
import { StoredLoop } from '../../shared-texts/stored-loop.js';

const BUTTONS = ['save', 'delete', 'remove', 'up', 'down'] as const;

/**
 * Edits the loop that the URL parameters `name`, `lang` and `lineage` identify. Without a name, it asks for one first.
 */
export const loop: Screen = {
  path: 'texts/loop',
  async show(visit): Promise<Outcome> {
    const { texts, query, snapshot } = visit;
    const owner = await requestedOwner(visit);
    if (!query.get('name')) {
      const values = { form: namingForm(visit).view(), submitLabel: texts.say('form.next') };
      return { ...frameBelow(owner, texts.say('texts.newLoop')), view: 'form', values };
    }
    const stored = await requestedLoop(visit, snapshot.queries.db, owner);
    const form = (await loopForm(visit, snapshot.queries.db, stored)).view();
    const fields = (start: string): object[] =>
      Object.entries(form.named).flatMap(([name, field]) => (name.startsWith(start) ? field : []));
    const inside = (rank: number, name?: string): string => loopUrl(visit, { name, lineage: stored.below(rank) });
    const items = stored.ranks.map((rank, index) => ({
      rank,
      heading: texts.say('texts.itemNumber', { number: index + 1 }),
      first: index === 0,
      last: index === stored.ranks.length - 1,
      fields: fields(`${rank}:`),
      lists: stored.namesInside(rank).map((name) => ({ name, url: inside(rank, name) })),
      addUrl: inside(rank),
    }));
    const values = { form, items, newFields: fields(`${stored.nextRank}:`), otherFields: fields('_') };
    const title = `${stored.key.loopName} · ${texts.languageName(stored.key.lang)}`;
    const outer = stored.outer.map(({ name, lineage }) => ({ label: name, url: loopUrl(visit, { name, lineage }) }));
    return { ...frameBelow(owner, title, outer), view: 'site/loop', values };
  },
  async submit(visit): Promise<Outcome> {
    if (!visit.query.get('name')) {
      const { name = '', lang } = namingForm(visit).entries();
      return redirect(loopUrl(visit, { name: checkedName(visit, 'name', name), lang: lang ?? presetLanguage(visit) }));
    }
    const owner = await requestedOwner(visit);
    const { internalId } = owner;
    return writeLogged(visit, async (edit, log) => {
      const { db } = edit.queries;
      const stored = await requestedLoop(visit, db, owner);
      addParam(visit, stored);
      const form = await loopForm(visit, db, stored);
      const ranks = newRanks(visit, stored);
      if (ranks.size > 0) form.refuseIfStale();
      const typed = form.changes();
      const rows = Object.entries(typed).flatMap(([name, value]) => {
        const [, rank, param] = ITEM_FIELD.exec(name) ?? [];
        return param ? { ...stored.key, internalId, rank: Number(rank), param, value } : [];
      });
      const written = await putOrRemove(edit, 'loops', rows);
      const inner = stored.innerNames.filter((name) => stored.ownsInnerLoops || typed[INNER_FIELD + name] === 'along');
      const changes = written.concat(await (await requestedLoop(visit, db, owner)).rearrange(edit, ranks, inner));

      const { loopName: subject, lang } = stored.key;
      const deleting = pressed(visit, BUTTONS)[0] === 'delete';
      await log({
        action: deleting ? 'deleteLoop' : 'saveLoop',
        subject,
        lang,
        internalId: internalId ?? undefined,
        changes,
      });
      return redirect(
        deleting ? owner.url('deleted') : loopUrl(visit, { done: changes.length > 0 ? 'saved' : 'unchanged' }),
      );
    });
  },
};

function requestedLoop(visit: Visit, db: Db, owner: Owner): Promise<StoredLoop> {
  const { query } = visit;
  const { lang } = requestedLanguage(visit, query.get('lang'));
  return StoredLoop.load(db, owner, { lang, loopName: query.get('name') ?? '', lineage: query.get('lineage') ?? '' });
}

function loopUrl({ urls, path, query }: Visit, changes: Readonly<Record<string, string | undefined>>): string {
  return urls.to(path, { ...Object.fromEntries(query), done: undefined, ...changes });
}

function presetLanguage(visit: Visit): string | undefined {
  return visit.query.get('lang') ?? languagesInOrder(visit)[0]?.lang;
}

function namingForm(visit: Visit): Form {
  const { texts } = visit;
  const choices = languagesInOrder(visit).map(({ lang, tag }) => ({ value: lang, label: texts.languageName(tag) }));
  return new Form(visit, [
    { name: 'name', label: texts.say('texts.name'), hint: texts.say('texts.nameHint'), required: true },
    { name: 'lang', label: texts.say('log.language'), choices, stored: presetLanguage(visit) },
  ]);
}

function checkedName({ texts }: Visit, field: string, typed: string): string {
  if (isTemplateName(typed.trim())) return typed.trim();
  throw new Refusal([{ field, message: texts.say('texts.badName') }]);
}

/** A new parameter brings the form back with a field for it in every item. */
function addParam(visit: Visit, stored: StoredLoop): void {
  const { typed, texts } = visit;
  const param = typed?.get('_param');
  if (!typed || !param) return;
  const name = `${stored.nextRank}:${checkedName(visit, '_param', param)}`;
  typed.set(name, typed.get(name) ?? '').delete('_param');
  throw new Refusal(texts.say('texts.paramAdded'), 200);
}

/** Returns the new ranks of the items that the pressed button affects. A removed item has the rank undefined. */
function newRanks(visit: Visit, { ranks, nextRank }: StoredLoop): Map<number, number | undefined> {
  const [action, argument] = pressed(visit, BUTTONS);
  const rank = Number(argument);
  if (action === 'delete') return new Map([...ranks, nextRank].map((each) => [each, undefined]));
  if (action === 'remove') return new Map([[rank, undefined]]);
  if (action === 'save') return new Map();
  const neighbour =
    (action === 'up' ? ranks.findLast((each) => each < rank) : ranks.find((each) => each > rank)) ?? rank;
  return new Map([
    [rank, neighbour],
    [neighbour, rank],
  ]);
}
