import { PageLookupError } from '../errors.js';
import { escapeHtml } from '../template/escapes.js';
import { Html } from '../template/marked-text.js';
import { describeValue, isList, isRecord } from '../template/values.js';
import { type Attributes, attributeText, type FormText, formText, isFormText } from './attributes.js';

type OneOrMany<T> = T | readonly T[] | ReadonlySet<T>;
type ByValue<T> = Readonly<Record<string, T>> | ReadonlyMap<string | number, T>;

/** An option that brings its own label. */
export interface Choice {
  readonly value: FormText;
  readonly label?: FormText;
}

interface Choices {
  readonly values?: OneOrMany<FormText | Choice | OptionGroup>;
  /** Another name for `values`. */
  readonly value?: OneOrMany<FormText | Choice | OptionGroup>;
  /** A value without a label shows as itself. */
  readonly labels?: ByValue<FormText>;
  /** Of each `<option>`. */
  readonly attributes?: ByValue<Attributes>;
}

/** An `<optgroup>`. Any other key is an attribute of it. */
export interface OptionGroup extends Choices {
  readonly label: FormText;
  readonly values: OneOrMany<FormText | Choice>;
  readonly [attribute: string]: unknown;
}

/** Any other key is an attribute of the `<select>`. */
export interface SelectMenu extends Choices {
  readonly name?: FormText;
  /** What is selected. It may come straight from a request: anything that is not on the menu selects nothing. */
  readonly default?: unknown;
  /** Another name for `default`. */
  readonly defaults?: unknown;
  readonly [attribute: string]: unknown;
}

/**
 * A whole `<select>` element, which a template prints as it is.
 *
 * @example
 * menu({ name: 'size', values: ['s', 'm'], labels: { s: 'Small', m: 'Medium' }, default: 'm', id: 'size' });
 */
export function menu(spec: SelectMenu = {}): Html {
  const inside = options(spec);
  const { name, default: _one, defaults: _many, ...rest } = ownAttributes(spec);
  return new Html(`<select${attributeText({ name: name ?? '', ...rest })}>\n${inside}</select>\n`);
}

/** CGI.pm's name for `menu`. */
export const popupMenu = menu;

/** Only the `<option>` elements, for a `<select>` that the template writes itself. */
export function options(spec: SelectMenu = {}): Html {
  if (!isRecord(spec)) {
    const message = `A menu is described by an object, such as { values: ["yes", "no"] }, not ${describeValue(spec)}.`;
    throw new PageLookupError('FORM_INVALID', message);
  }
  const chosen = listed(spec.defaults ?? spec.default).filter(isFormText);
  const selected = new Set(chosen.map(String));
  const tags = listed(spec.values ?? spec.value).map((item) =>
    isGroup(item) ? groupTag(item, spec, selected) : optionTag(item, [spec], selected),
  );
  return new Html(tags.join(''));
}

function groupTag(group: OptionGroup, outer: Choices, selected: ReadonlySet<string>): string {
  const tags = listed(group.values).map((item) => {
    if (!isGroup(item)) return optionTag(item, [group, outer], selected);
    throw new PageLookupError('FORM_INVALID', 'HTML has no group within a group. Put them side by side.');
  });
  const label = formText(group.label, 'The "label" of a group');
  return `<optgroup${attributeText({ ...ownAttributes(group), label })}>\n${tags.join('')}</optgroup>\n`;
}

/** `around` are the group and the menu, nearest first. */
function optionTag(item: unknown, around: readonly Choices[], selected: ReadonlySet<string>): string {
  const choice = isRecord(item) && 'value' in item ? item : { value: item, label: undefined };
  const value = formText(choice.value, "A menu's value");
  const nearest = <T>(table: (choices: Choices) => ByValue<T> | undefined): T | undefined =>
    around.map((choices) => entryOf(table(choices), value)).find((entry) => entry !== undefined);
  const label = choice.label ?? nearest(({ labels }) => labels) ?? value;
  const shown = label instanceof Html ? label.text : escapeHtml(formText(label, `The label of "${value}"`));
  const mark = selected.has(value) ? ' selected="selected"' : '';
  return `<option${mark}${attributeText({ ...nearest(({ attributes }) => attributes), value })}>${shown}</option>\n`;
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

function listed(value: unknown): unknown[] {
  if (isList(value)) return [...value];
  return value === undefined || value === null ? [] : [value];
}
