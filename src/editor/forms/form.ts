import { hash } from 'node:crypto';
import { withLineFeeds } from '../requests/read-form.js';
import type { Guest } from '../requests/visit.js';
import { comparison } from './comparison.js';
import { type Field, fieldView } from './field.js';
import { Refusal } from './refusal.js';
import { typeFault } from './type-fault.js';
import { typedTexts } from './typed-texts.js';

const CONFLICT = 409;

export interface FormView {
  /** The fields by name, for a template that places each field itself. */
  readonly named: Readonly<Record<string, object>>;
  readonly fields: readonly object[];
  readonly [more: string]: unknown;
}

/**
 * A form's fields, with their stored and their typed values. The form carries a stamp, which is a short hash, of each
 * value that it showed. When it comes back, the stamps tell the user's changes from someone else's.
 */
export class Form {
  private readonly stamps: URLSearchParams;

  constructor(
    private readonly visit: Guest,
    private readonly fields: readonly Field[],
  ) {
    this.stamps = new URLSearchParams(visit.typed?.get('_stamps'));
  }

  /** The typed values that differ from the stored ones. Refuses invalid values, and a form that is out of date. */
  changes(): Record<string, string> {
    if (this.differing().length > 0) this.refuseIfStale();
    return this.entries();
  }

  /** Like `changes`, for a form that overwrites nothing and so cannot be out of date. */
  entries(): Record<string, string> {
    const complaints = this.fields.flatMap((field) => {
      const key = this.faultOf(field);
      return key ? { field: field.name, message: this.visit.texts.say(key, { label: field.label }) } : [];
    });
    if (complaints.length > 0) throw new Refusal(complaints);
    return Object.fromEntries(this.differing().map((field) => [field.name, this.typedIn(field)]));
  }

  /** Refuses if anything was saved since the form was shown. */
  refuseIfStale(): void {
    const now = this.presentStamps();
    const names = [...now.keys(), ...this.stamps.keys()];
    const [present, shown] = [new Map(now), new Map(this.stamps)];
    if (names.every((name) => present.get(name) === shown.get(name))) return;
    throw new Refusal(this.visit.texts.say('conflict.alert'), CONFLICT);
  }

  /** The parameters of `form-start.tmpl` and `field.tmpl`. */
  view(): FormView {
    const { typed, refusal, urls, path, query, texts } = this.visit;
    const conflict = refusal?.status === CONFLICT;
    const views = this.fields.map((field, index): [string, object] => {
      const { name, column = name, language } = field;
      const error = refusal?.complaints.find((one) => one.field === name || one.field === column)?.message;
      // After a conflict, a field that only the other person changed shows that person's value.
      const value = conflict && !this.touched(field) ? storedIn(field) : this.typedIn(field);
      const theirs = { heading: texts.say('conflict.theirs'), text: storedIn(field), language };
      const beside = conflict && value !== theirs.text && !field.choices ? theirs : field.beside;
      return [name, fieldView({ ...field, beside }, `field-${index}`, value, error)];
    });
    const named = Object.fromEntries(views);
    const differences = this.differing().map((field) => ({
      field,
      before: storedIn(field),
      after: this.typedIn(field),
    }));
    return {
      named,
      fields: views.map(([, view]) => view),
      action: urls.to(path, { ...Object.fromEntries(query), done: undefined }),
      stamps: String(typed?.has('_stamps') && !conflict ? this.stamps : this.presentStamps()),
      conflict: conflict && {
        comparison: comparison(texts.say('conflict.theirs'), texts.say('conflict.yours'), differences),
        typedTexts: typedTexts([...(typed ?? [])].filter(([name]) => !Object.hasOwn(named, name))),
      },
    };
  }

  private differing(): Field[] {
    return this.fields.filter((field) => this.typedIn(field) !== storedIn(field));
  }

  /** A field that was not sent is unchanged. */
  private typedIn(field: Field): string {
    return this.visit.typed?.get(field.name) ?? storedIn(field);
  }

  private touched(field: Field): boolean {
    return stampOf(this.typedIn(field)) !== (this.stamps.get(field.name) ?? stampOf(''));
  }

  /** Stamps the stored values. Empty fields get no stamp, so that adding a column or a language causes no conflict. */
  private presentStamps(): URLSearchParams {
    const filled = this.fields.filter((field) => storedIn(field) !== '');
    return new URLSearchParams(filled.map((field): [string, string] => [field.name, stampOf(storedIn(field))]));
  }

  private faultOf(field: Field): string | undefined {
    const value = this.typedIn(field);
    if (field.required && value.trim() === '') return 'form.required';
    if (value === storedIn(field)) return undefined;
    if (field.readOnly) return 'form.readOnly';
    if (field.choices && !field.choices.some((choice) => choice.value === value)) return 'form.choice';
    return value.includes('\0') ? 'form.control' : typeFault(field.type ?? '', value);
  }
}

function storedIn({ stored = '' }: Field): string {
  return withLineFeeds(stored);
}

function stampOf(text: string): string {
  return hash('sha256', text, 'base64url').slice(0, 12);
}
