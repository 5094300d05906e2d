import type { Schema } from '../../db/schema.js';
import { formatPlace } from '../../errors.js';
import type { Filled } from '../../lookup/fill-page.js';
import type { Settings } from '../../lookup/settings.js';
import type { Reference } from '../../template/program/references.js';
import { didYouMean } from '../../text/nearest.js';
import type { Findings } from '../findings.js';
import { Probe } from './probe.js';
import type { Tags } from './tags.js';
import { isWatched } from './value-check.js';

/** The methods of `menu` and its items, and which of their arguments is the first column. */
const MENU_METHODS = new Map(Object.entries({ structure: 0, children: 0, breadcrumbs: 0, slice: 1 }));

/** A tag that no page has had a value for so far. */
interface Doubt {
  readonly tag: Reference;
  readonly needed: boolean;
  readonly hint: string;
}

/** Finds the tags that get no value on any page: most of them are typing mistakes. */
export class NameCheck {
  /** This and `doubts` are keyed by the tag's place in its file, since several templates may include one tag. */
  private readonly provided = new Set<string>();
  private readonly doubts = new Map<string, Doubt>();
  private readonly open = new WeakMap<Tags, { fields: string[]; known: Set<string>; pending: Set<Reference> }>();

  constructor(
    private readonly schema: Schema,
    private readonly findings: Findings,
  ) {}

  /** Call after the template is rendered, when hooks have added their parameters. */
  async check(filled: Filled, tags: Tags): Promise<void> {
    const { settings } = filled.rendering;
    let open = this.open.get(tags);
    if (!open) {
      const fields = this.fields(settings);
      const pending = new Set(tags.all.filter((tag) => !isWatched(tag, tags)));
      open = { fields, known: new Set(fields.map((name) => name.toLowerCase())), pending };
      this.open.set(tags, open);
      for (const tag of pending) this.checkMenuColumns(tag, tags);
    }
    const probe = new Probe(filled, tags, open.known);
    for (const tag of open.pending) {
      const place = formatPlace(tag);
      const verdict = this.provided.has(place) || (await probe.provides(tag));
      if (verdict) {
        this.provided.add(place);
        open.pending.delete(tag);
      } else if (verdict === false && !this.doubts.has(place)) {
        this.doubts.set(place, { tag, needed: !tags.isOptional(tag), hint: hint(tag, open.fields, settings) });
      }
    }
  }

  report(): void {
    for (const [place, { tag, needed, hint }] of this.doubts) {
      if (this.provided.has(place)) continue;
      const { file, line, column, text } = tag;
      const message = `Nothing provides "${text}", so it is always empty.${hint}`;
      this.findings.add({ severity: needed ? 'error' : 'warning', code: 'unknown-name', message, file, line, column });
    }
  }

  /** The names that count as provided even if they are NULL on every page, or set only on a 404 or search page. */
  private fields({ removed, msgParam }: Settings): string[] {
    const columns = ['pages', 'structure', 'lang'].flatMap((table) => this.schema.columns(table));
    const kept = columns.filter((name) => !removed.has(name.toLowerCase()));
    return [...kept, 'textDirection', 'languageName', msgParam, 'keywords'];
  }

  private checkMenuColumns(tag: Reference, tags: Tags): void {
    const { file, line, column, steps, loops } = tag;
    const ofMenu = [tag, ...loops].some((one) => tags.readerOf(one) === 'menu');
    const first = MENU_METHODS.get(steps[0]?.name.toLowerCase() ?? '');
    if (!ofMenu || first === undefined) return;
    const named = steps[0]?.args.slice(first).flatMap((one) => (typeof one === 'string' ? one.split(',') : [])) ?? [];
    for (const name of named.map((one) => one.trim())) {
      if (name === '' || this.schema.has('pages', name)) continue;
      const message = `A menu asks for "${name}", which is no column of pages.${didYouMean(name, this.schema.columns('pages'))}`;
      this.findings.add({ severity: 'error', code: 'unknown-column', message, file, line, column });
    }
  }
}

function hint({ head, steps, loops }: Reference, fields: string[], { removed, objects }: Settings): string {
  if (removed.has(head.toLowerCase())) return ' The config key "remove" keeps that column from templates.';
  const name = steps.at(-1)?.name ?? head;
  if (loops.length > 0 && steps.length > 0 && fields.some((field) => field.toLowerCase() === name.toLowerCase())) {
    return ` A menu's items have only the columns that it is asked for, as in menu.structure('${name}').`;
  }
  const candidates = steps.length > 0 ? Object.keys(objects) : fields;
  return didYouMean(
    head,
    candidates.filter((candidate) => candidate.toLowerCase() !== head.toLowerCase()),
  );
}
