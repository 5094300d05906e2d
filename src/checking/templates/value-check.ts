import { andThen } from '../../content/maybe-promise.js';
import type { PageRecord } from '../../content/reading/pages.js';
import type { TemplateDriver } from '../../engines/engine.js';
import { Href } from '../../objects/href.js';
import { type AnswersAnyName, anyName } from '../../template/any-name.js';
import type { Reference } from '../../template/program/references.js';
import { type Findings, PageSample } from '../findings.js';
import type { Reader, Tags } from './tags.js';

const LINK_METHODS = ['to', 'refer'] as const;

/** One thing that templates ask for, such as `value.phone` or `href.to(7)`, and the pages that did or did not get it. */
interface Question {
  readonly text: string;
  readonly reader: Reader;
  /** The tag that asks, if the template's language can tell. */
  readonly tag: Reference | undefined;
  /** Whether the template prints it without testing it or giving it a default. */
  readonly needed: boolean;
  readonly answeredIn: Set<string>;
  readonly missedIn: Map<string, PageSample>;
}

/** Whether `ValueCheck` reports on this tag, in which case `NameCheck` need not. */
export function isWatched(tag: Reference, tags: Tags): boolean {
  const [reader, step] = [tags.readerOf(tag), tag.steps[0]?.name.toLowerCase()];
  if (reader === 'href') return LINK_METHODS.some((method) => method === step);
  return step !== undefined && (reader === 'value' || reader === 'loop');
}

/** Listens to what pages ask of `value`, `loop` and `href` as they render, so a branch not taken raises no alarm. */
export class ValueCheck {
  private readonly questions = new Map<string, Question>();
  private readonly known = new WeakMap<Tags, Map<string, Question>>();

  /** Call before the template is rendered. */
  listen(page: PageRecord, template: TemplateDriver, tags: Tags): void {
    for (const [name, reader] of tags.readers) {
      const object = template.uses(name) ? template.param(name) : undefined;
      const heard = (step: string, answer: unknown, argument?: string): unknown =>
        andThen(answer, (value) => {
          note(this.question(tags, name, reader, step, argument), page, value !== undefined);
          return value;
        });
      if (object instanceof Href) {
        for (const method of LINK_METHODS) {
          const real = object[method].bind(object);
          Object.assign(object, { [method]: (id: unknown) => heard(method, real(id), String(id ?? '')) });
        }
      } else if (reader !== 'menu' && answersAnyName(object)) {
        const real = object[anyName].bind(object);
        Object.assign(object, { [anyName]: (step: string) => heard(step, real(step, [])) });
      }
    }
  }

  report(findings: Findings): void {
    for (const { text, reader, tag, needed, answeredIn, missedIn } of this.questions.values()) {
      const place = { file: tag?.file, line: tag?.line, column: tag?.column };
      const severity = needed ? 'error' : 'warning';
      for (const [lang, sample] of missedIn) {
        if (reader === 'href') {
          if (!needed && answeredIn.size > 0) continue;
          const message = `${text} is empty in ${lang}: no published page has that internalId in this language.`;
          findings.add({ ...place, severity, code: 'missing-target', message }, sample);
        } else if (needed || !answeredIn.has(lang)) {
          const message = `${text} is missing in ${lang}. Add it to the table ${reader}s.`;
          findings.add({ ...place, severity, code: 'missing-value', message }, sample);
        }
      }
    }
  }

  /** Templates that share a tag, through an include, share its question. */
  private question(tags: Tags, name: string, reader: Reader, step: string, argument?: string): Question {
    const text = `${name}.${step}${argument === undefined ? '' : `(${argument})`}`;
    const own = this.known.get(tags) ?? new Map<string, Question>();
    const known = own.get(text);
    if (known) return known;

    const asking = tags.all.filter((one) => tags.readerOf(one) === reader && asks(one, step, argument));
    const needing = asking.find((one) => one.kind === 'var' && !tags.isOptional(one));
    const [tag, needed] = [needing ?? asking[0], needing !== undefined];
    const key = `${text} ${tag?.file} ${tag?.line} ${needed}`;
    const question = this.questions.get(key) ?? {
      text,
      reader,
      tag,
      needed,
      answeredIn: new Set(),
      missedIn: new Map(),
    };
    this.questions.set(key, question);
    this.known.set(tags, own.set(text, question));
    return question;
  }
}

function note({ answeredIn, missedIn }: Question, { language, pageId }: PageRecord, answered: boolean): void {
  if (answered) answeredIn.add(language.lang);
  else missedIn.set(language.lang, (missedIn.get(language.lang) ?? new PageSample()).add(pageId));
}

function asks({ steps: [first] }: Reference, step: string, argument: string | undefined): boolean {
  if (first?.name.toLowerCase() !== step.toLowerCase()) return false;
  const [written] = first.args;
  return argument === undefined || typeof written === 'object' || String(written) === argument;
}

function answersAnyName(object: unknown): object is AnswersAnyName {
  return typeof object === 'object' && object !== null && anyName in object;
}
