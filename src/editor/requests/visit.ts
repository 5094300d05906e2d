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

/** The context of a request to the editor, whether or not a user is logged in. */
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
  /** `key` is the value of the browser's cookie, and `token` is the CSRF token that its forms carry. */
  readonly key: string;
  readonly token: string;
  readonly user: User | undefined;
  /** Whether the browser has no session at all, not even an expired one. */
  readonly isStranger: boolean;
  /** The reason why the typed form is shown again instead of being saved. */
  readonly refusal?: Refusal | undefined;
}

/** The context of a request from a logged-in user, as a screen receives it. */
export interface Visit extends Guest {
  readonly user: User;
  /** The value of each `:name` in the screen's path. */
  readonly params: Readonly<Record<string, string>>;
}

/** One address of the editor. Its forms post to it. If `submit` throws a refusal, `show` displays the form again. */
export interface Screen {
  readonly path: string;
  show(visit: Visit): Promise<Outcome>;
  submit?(visit: Visit): Promise<Outcome>;
}

/** Parses an id or a count from a URL or a form. The result always fits an integer column. */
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
