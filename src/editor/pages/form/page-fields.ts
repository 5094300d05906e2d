import { LIFETIMES } from '../../../content/changefreq.js';
import { isScheduleColumn } from '../../../content/scheduling/schedule-columns.js';
import { withSlash } from '../../../content/tree/addresses.js';
import type { Choice, Field } from '../../forms/field.js';
import type { Guest } from '../../requests/visit.js';
import { CUSTOM, customColumns, valuesOf } from '../page-values.js';
import type { StoredPage } from '../stored-page.js';

const PRIORITIES = Array.from({ length: 11 }, (_, tenths) => String((10 - tenths) / 10));

interface Extras {
  readonly templates?: readonly string[];
  /** The same page in the language that is being translated. */
  readonly source?: StoredPage | undefined;
}

/** The fields of a page's form, named as in `PageValues`. */
export function pageFields(guest: Guest, stored: StoredPage, { templates = [], source }: Extras = {}): Field[] {
  const { texts, config, snapshot, site } = guest;
  const { schema } = snapshot.queries;
  const { language, row, base } = stored;
  const values = valuesOf(schema, stored);
  const original = source && valuesOf(schema, source);

  const written = (name: string, label: string, more: Partial<Field>): Field => {
    const heading = texts.languageName(source?.language.tag ?? language.tag);
    const beside = original && { heading, text: original[name] ?? '', language: source.language };
    return { name, label, stored: values[name], language, beside, ...more };
  };
  const chosen = (name: string, choices: readonly Choice[], more?: Partial<Field>): Field => {
    return { name, label: texts.say(`field.${name}`), stored: values[name], choices, ...more };
  };
  const worded = (group: string, names: Iterable<string>): Choice[] =>
    [...names].map((value) => ({ value, label: texts.say(`${group}.${value || 'unset'}`) }));
  const plain = (names: readonly string[]): Choice[] => names.map((value) => ({ value, label: value }));

  const custom = (column: string): Field => {
    const [name, type] = [CUSTOM + column, schema.column('pages', column)?.type];
    if (!isScheduleColumn(column)) return written(name, column, { column, type });
    const key = column.toLowerCase();
    const hint = texts.say(`hint.${key}`, { zone: site.config.timeZone });
    return { name, label: texts.say(`field.${key}`), stored: values[name], column, type, hint };
  };

  const locked = values.format === 'html' && !config.allowHtml;
  const formats = config.allowHtml ? ['markdown', 'html'] : ['markdown'];
  const whole = values.slug?.startsWith('/');
  return [
    written('title', texts.say('field.title'), { required: !row || values.title !== '' }),
    written('slug', texts.say('field.slug'), {
      column: 'pageId',
      prefix: whole ? undefined : `${site.urls.base}/${withSlash(base)}`,
      hint: texts.say(whole ? 'hint.wholeSlug' : row ? 'hint.slug' : 'hint.newSlug'),
    }),
    written('body', texts.say('field.body'), {
      rows: 18,
      readOnly: locked,
      hint: locked ? texts.say('hint.locked') : texts.find(`hint.${values.format}`),
    }),
    ...customColumns(schema).map(custom),
    chosen('status', worded('state', ['published', 'draft'])),
    chosen(
      'format',
      worded(
        'format',
        new Set([...formats, ...(values.format === 'plain' ? ['plain'] : []), ...(locked ? ['html'] : [])]),
      ),
      { readOnly: locked },
    ),
    chosen('menu', worded('state', ['shown', 'hidden'])),
    chosen('template', plain(templates)),
    chosen('changefreq', worded('changefreq', ['', ...LIFETIMES.keys()]), { hint: texts.say('hint.changefreq') }),
    chosen('priority', plain(PRIORITIES), { hint: texts.say('hint.priority') }),
  ];
}
