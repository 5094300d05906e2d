import { isItemField } from '../../content/collections/reading/item-rows.js';
import type { Snapshot } from '../../content/snapshot.js';
import type { Settings } from '../../lookup/settings.js';
import type { Expression } from '../../template/parse/nodes.js';
import type { Reference } from '../../template/program/references.js';
import { didYouMean } from '../../text/nearest.js';
import type { Findings } from '../findings.js';

/** The methods that give items, and which of their arguments is the first column. */
const ITEM_METHODS = new Map(Object.entries({ items: 0, before: 0, after: 0, latest: 1 }));
const TERM_METHODS = ['terms', 'termsOf'];
const MEMBERS = [...ITEM_METHODS.keys(), ...TERM_METHODS, 'pager', 'term', 'url', 'feed'];
/** What every item has, whichever columns were asked for. */
const ITEM_MEMBERS = ['url', 'pageId', 'internalId', 'current', 'termsOf'];

/**
 * Reports a tag that asks `collection` for something that it does not have. The tag is judged by its words, because an
 * empty value is no sign of a mistake here: the first item has no neighbour before it, and most pages show no term.
 */
export function checkCollectionTag(tag: Reference, settings: Settings, snapshot: Snapshot, findings: Findings): void {
  const isOurs = ({ head, steps }: Expression): boolean =>
    settings.objects[head] === 'collection' && steps.length > 0 && !snapshot.queries.schema.has('pages', head);
  const loop = tag.loops.at(-1);
  let message: string | undefined;
  if (isOurs(tag)) message = callFault(tag, snapshot) ?? itemFault(tag, tag.steps[2]?.name);
  else if (loop && isOurs(loop) && tag.head === 'this') message = itemFault(loop, tag.steps[0]?.name);
  // Without collections, the name may be a parameter that the site's own code gives.
  if (message && Object.keys(snapshot.config.collections).length > 0) {
    findings.add({
      severity: 'error',
      code: 'collection',
      message,
      file: tag.file,
      line: tag.line,
      column: tag.column,
    });
  }
}

function callFault(call: Expression, { config: { collections }, queries: { schema } }: Snapshot): string | undefined {
  const [name = '', member = 'url'] = call.steps.map((step) => step.name);
  const names = Object.keys(collections);
  const config = collections[find(name, names) ?? ''];
  if (!config) return `The config has no collection "${name}". It has: ${names.join(', ')}.`;
  if (!find(member, MEMBERS)) return `A collection has no "${member}".${didYouMean(member, MEMBERS)}`;

  const [group] = call.steps[1]?.args ?? [];
  if (find(member, TERM_METHODS) && typeof group === 'string' && !find(group, config.groupBy)) {
    return `The collection "${name}" is not grouped by "${group}". Add it to "groupBy" in the config.`;
  }
  const unknown = columnsOf(call)?.find((column) => !isItemField(schema, column));
  return (
    unknown &&
    `A collection is asked for "${unknown}", which no page has.${didYouMean(unknown, schema.columns('pages'))}`
  );
}

function itemFault(call: Expression, field: string | undefined): string | undefined {
  const columns = columnsOf(call);
  if (!field || !columns || find(field, [...columns, ...ITEM_MEMBERS])) return undefined;
  return `An item has only the columns that it is asked for, as in items('${field}').`;
}

/** The columns that a call for items names. It is `undefined` for other calls, and if a variable names some. */
function columnsOf({ steps: [, method] }: Expression): string[] | undefined {
  const first = ITEM_METHODS.get(method?.name.toLowerCase() ?? '');
  const args = first === undefined ? undefined : method?.args.slice(first);
  if (!args?.every((arg) => typeof arg === 'string')) return undefined;
  return args.flatMap((arg) => arg.split(',')).map((name) => name.trim());
}

function find(name: string, names: readonly string[]): string | undefined {
  return names.find((one) => one.toLowerCase() === name.toLowerCase());
}
