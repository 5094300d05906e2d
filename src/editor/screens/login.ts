import { decodePath } from '../../content/page-id.js';
import { attemptLogin, WINDOW_MINUTES } from '../accounts/login-attempts.js';
import { verifyPassword } from '../accounts/passwords.js';
import { foldName, Users } from '../accounts/users.js';
import { Refusal } from '../forms/refusal.js';
import { carriedBy, carriedView, worthCarrying } from '../requests/carried-form.js';
import { type Outcome, redirect } from '../requests/outcome.js';
import { findScreen, runScreen } from '../requests/run-screen.js';
import type { Guest } from '../requests/visit.js';

/** The screen to show after the login, and the form that the user had sent to it. */
interface Destination {
  readonly next: string;
  readonly carried: Map<string, string> | undefined;
}

/** No screen has a longer address. The limit keeps the login form from echoing long text to anyone who sends it. */
const MAX_NEXT_LENGTH = 2000;

export async function login(guest: Guest): Promise<Outcome> {
  const { typed, query, texts, refusal, site, address } = guest;
  const destination = { next: shortNext(typed?.get('_next') ?? query.get('next') ?? ''), carried: carriedBy(typed) };
  if (!typed && guest.user) return resume({ ...guest, user: guest.user }, destination);
  if (!typed || refusal) return loginForm(guest, destination, refusal);

  const name = foldName(typed.get('name') ?? '');
  const user = await new Users(site).find(name);
  const result = await attemptLogin(site, { name, address }, () =>
    verifyPassword(typed.get('password') ?? '', user?.password),
  );
  if (result === 'limited') {
    return loginForm(guest, destination, new Refusal(texts.say('login.limited', { minutes: WINDOW_MINUTES }), 429));
  }
  if (!user || result === 'failed') return loginForm(guest, destination, new Refusal(texts.say('login.failed'), 401));

  const key = await guest.sessions.start(user, guest.key);
  const browser = { key, token: guest.signer.sign('form', key), user };
  return { ...(await resume({ ...guest, ...browser }, destination)), browser };
}

/** Answers a request for a screen that came without a live session. A form is kept for after the login. */
export function loginFirst(guest: Guest): Outcome {
  const { typed, texts, urls, path, query } = guest;
  const next = shortNext(urls.relative(path, query));
  if (!typed) return redirect(urls.to('login', { next }));
  const carried = worthCarrying(typed);
  const refusal = new Refusal(texts.say(carried ? 'login.expiredKept' : 'login.expired'), 401);
  return loginForm({ ...guest, typed: undefined }, { next, carried }, refusal);
}

function loginForm({ texts, typed, key, token }: Guest, { next, carried }: Destination, refusal?: Refusal): Outcome {
  return {
    kind: 'view',
    view: 'login',
    title: texts.say('login.title'),
    status: refusal?.status,
    alerts: refusal?.messages,
    browser: { key, token, user: undefined },
    values: {
      next,
      userName: typed?.get('name'),
      carried: carried && carriedView(carried),
    },
  };
}

/** Continues after a login, but only to a screen of the editor. A carried form is shown there again, not yet saved. */
async function resume(
  guest: Guest & { user: NonNullable<Guest['user']> },
  { next, carried }: Destination,
): Promise<Outcome> {
  const [, raw = '', search] = /^([^?]*)(.*)$/s.exec(next) ?? [];
  const [path, query] = [decodePath(raw), new URLSearchParams(search)];
  if (path === undefined || !findScreen(path) || /(^|\/)\.\.?(\/|$)/.test(path)) return redirect(guest.urls.to(''));
  if (!carried) return redirect(guest.urls.to(path, query));
  const refusal = new Refusal(guest.texts.say('login.resumed'), 200);
  return runScreen({ ...guest, path, query, typed: carried, file: undefined, refusal });
}

function shortNext(next: string): string {
  return next.length > MAX_NEXT_LENGTH ? '' : next;
}
