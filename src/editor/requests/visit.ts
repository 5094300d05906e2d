import type { EditorConfig } from '../../config/editor-config.js';
import type { Snapshot } from '../../content/snapshot.js';
import type { Site } from '../../site/site.js';
import type { Sessions } from '../accounts/sessions.js';
import type { Signer } from '../accounts/signer.js';
import type { User } from '../accounts/users.js';
import { Refusal } from '../forms/refusal.js';
import type { Texts } from '../texts/texts.js';
import type { Translations } from '../texts/translations.js';
import type { EditorUrls } from './editor-urls.js';
import type { Outcome } from './outcome.js';
import type { SentForm } from './read-form.js';

/** A request to the editor from anyone. */
export interface Guest extends Partial<SentForm> {
  readonly site: Site;
  readonly config: EditorConfig;
  readonly snapshot: Snapshot;
  readonly sessions: Sessions;
  readonly signer: Signer;
  readonly translations: Translations;
  readonly texts: Texts;
  readonly urls: EditorUrls;
  /** The decoded path after `/admin/`. */
  readonly path: string;
  readonly query: URLSearchParams;
  readonly address: string;
  /** The browser's cookie, and the token that its forms carry. */
  readonly key: string;
  readonly token: string;
  readonly user: User | undefined;
  /** Whether the browser has no session at all, not even one that has run out. */
  readonly isStranger: boolean;
  /** Why what was typed is shown again and not saved. */
  readonly refusal?: Refusal | undefined;
}

/** A request from a user, on its way to a screen. */
export interface Visit extends Guest {
  readonly user: User;
  /** What stood for each `:name` in the screen's path. */
  readonly params: Readonly<Record<string, string>>;
}

/** One address of the editor. Its forms post to it, and what `submit` refuses goes back to `show`. */
export interface Screen {
  readonly path: string;
  show(visit: Visit): Promise<Outcome>;
  submit?(visit: Visit): Promise<Outcome>;
}

/** An id or a count from a URL or a form. Whatever it gives fits an integer column. */
export function wholeNumber(text: string | null | undefined): number | undefined {
  return /^\d{1,10}$/.test(text ?? '') && Number(text) < 2 ** 31 ? Number(text) : undefined;
}

/** Which of a screen's buttons was pressed, and what follows the colon in its value. */
export function pressed<const Action extends string>(
  { typed, texts }: Guest,
  actions: readonly Action[],
): [Action, string] {
  const [name, ...rest] = (typed?.get('_action') ?? 'save').split(':');
  const action = actions.find((one) => one === name);
  if (!action) throw new Refusal(texts.say('problem.unreadable'), 400);
  return [action, rest.join(':')];
}
