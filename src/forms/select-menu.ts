import { PageLookupError } from '../errors.js';
import { escapeHtml } from '../template/escapes.js';
import { Html } from '../template/marked-text.js';
import { describeValue, isList, isRecord } from '../template/values.js';
import { type Attributes, attributeText, type FormText, formText, isFormText } from './attributes.js';

type OneOrMany<T> = T | readonly T[] | ReadonlySet<T>;
type ByValue<T> = Readonly<Record<string, T>> | ReadonlyMap<string | number, T>;

/** An option given together with its label. */
export interface Choice {
  readonly value: FormText;
  readonly label?: FormText;
}

interface Choices {
  readonly values?: OneOrMany<FormText | Choice | OptionGroup>;
  /** Another name for `values`. */
  readonly value?: OneOrMany<FormText | Choice | OptionGroup>;
  /** The label for each value. A value without a label is shown as it is. */
  readonly labels?: ByValue<FormText>;
  /** The attributes of each `<option>`, keyed by its value. */
  readonly attributes?: ByValue<Attributes>;
}

/** Describes an `<optgroup>`. Any other key becomes an attribute of that element. */
export interface OptionGroup extends Choices {
  readonly label: FormText;
  readonly values: OneOrMany<FormText | Choice>;
  readonly [attribute: string]: unknown;
}

/** Describes a select menu. Any other key becomes an attribute of the `<select>`. */
export interface SelectMenu extends Choices {
  readonly name?: FormText;
  /**
   * The value or values to select. They may come straight from a request, because a value that is not on the menu
   * selects nothing.
   */
  readonly default?: unknown;
  /** Another name for `default`. */
  readonly defaults?: unknown;
  readonly [attribute: string]: unknown;
}

/**
 * Builds a whole `<select>` element, which a template prints without escaping it again.
 *
 * @example
 * menu({ name: 'size', values: ['s', 'm'], labels: { s: 'Small', m: 'Medium' }, default: 'm', id: 'size' });
 */
export function menu(spec: SelectMenu = {}): Html {
  const inside = options(spec);
  const { name, default: _one, defaults: _many, ...rest } = ownAttributes(spec);
  return new Html(`<select${attributeText({ name: name ?? '', ...rest })}>\n${inside}</select>\n`);
}

/** This is the name that Perl's CGI.pm uses for `menu`. */
export const popupMenu = menu;

/** Builds only the `<option>` elements, for a `<select>` that the template writes itself. */
export function options(spec: SelectMenu = {}): Html {
  if (!isRecord(spec)) {
    const message = `A menu is described by an object, such as { values: ["yes", "no"] }, not ${describeValue(spec)}.`;
    throw new PageLookupError('FORM_INVALID', message);
  }
  const chosen = toArray(spec.defaults ?? spec.default).filter(isFormText);
  const selected = new Set(chosen.map(String));
  const tags = toArray(spec.values ?? spec.value).map((item) =>
    isGroup(item) ? groupTag(item, spec, selected) : optionTag(item, [spec], selected),
  );
  return new Html(tags.join(''));
}

function groupTag(group: OptionGroup, outer: Choices, selected: ReadonlySet<string>): string {
  const tags = toArray(group.values).map((item) => {
    if (!isGroup(item)) return optionTag(item, [group, outer], selected);
    throw new PageLookupError(
      'FORM_INVALID',
      'HTML does not allow a group within a group. Put the groups side by side.',
    );
  });
  const label = formText(group.label, 'The "label" of a group');
  return `<optgroup${attributeText({ ...ownAttributes(group), label })}>\n${tags.join('')}</optgroup>\n`;
}

/**
 * `parents` lists the option's group, if it has one, and then the menu. The first to have a label or attributes wins.
 */
function optionTag(item: unknown, parents: readonly Choices[], selected: ReadonlySet<string>): string {
  const choice = isRecord(item) && 'value' in item ? item : { value: item, label: undefined };
  const value = formText(choice.value, "A menu's value");
  const nearest = <T>(table: (choices: Choices) => ByValue<T> | undefined): T | undefined =>
    parents.map((choices) => entryOf(table(choices), value)).find((entry) => entry !== undefined);
  const label = choice.label ?? nearest(({ labels }) => labels) ?? value;
  const shown = label instanceof Html ? label.text : escapeHtml(formText(label, `The label of "${value}"`));
  const selectedAttribute = selected.has(value) ? ' selected="selected"' : '';
  return `<option${selectedAttribute}${attributeText({ ...nearest(({ attributes }) => attributes), value })}>${shown}</option>\n`;
}

function ownAttributes({ values, value, labels, attributes, ...rest }: SelectMenu): Record<string, unknown> {
  return rest;
}

function entryOf<T>(table: ByValue<T> | undefined, value: string): T | undefined {
  if (table instanceof Map) return table.get(value) ?? table.get(Number(value));
  return table && Object.hasOwn(table, value) ? Reflect.get(table, value) : undefined;
}

function isGroup(item: unknown): item is OptionGroup {
  return isRecord(item) && 'values' in item;
}

function toArray(value: unknown): unknown[] {
  if (isList(value)) return [...value];
  return value === undefined || value === null ? [] : [value];
}
