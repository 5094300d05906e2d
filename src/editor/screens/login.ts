import { z } from 'zod';
import { decodePath } from '../../content/page-id.js';
import { attemptLogin, WINDOW_MINUTES } from '../accounts/login-attempts.js';
import { verifyPassword } from '../accounts/passwords.js';
import { foldName, Users } from '../accounts/users.js';
import { Refusal } from '../forms/refusal.js';
import { typedTexts } from '../forms/typed-texts.js';
import { type Outcome, redirect } from '../requests/outcome.js';
import { MAX_FIELDS } from '../requests/read-form.js';
import { findScreen, runScreen } from '../requests/run-screen.js';
import type { Guest } from '../requests/visit.js';

/** Where someone was going, and what they had typed there. It travels in the login form, so nothing is stored. */
interface Errand {
  readonly next: string;
  readonly carried: Map<string, string> | undefined;
}

// Counted first, since zod keeps a fault for each item that does not fit.
const carriedFields = z
  .array(z.unknown())
  .max(MAX_FIELDS)
  .pipe(z.array(z.tuple([z.string(), z.string()])));

export async function login(guest: Guest): Promise<Outcome> {
  const { typed, query, texts, refusal, site, address } = guest;
  const errand = {
    next: typed?.get('_next') ?? query.get('next') ?? '',
    carried: parseCarried(typed?.get('_carried')),
  };
  if (!typed && guest.user) return resume({ ...guest, user: guest.user }, errand);
  if (!typed || refusal) return loginForm(guest, errand, refusal);

  const name = foldName(typed.get('name') ?? '');
  const user = await new Users(site).find(name);
  const result = await attemptLogin(site, { name, address }, () =>
    verifyPassword(typed.get('password') ?? '', user?.password),
  );
  if (result === 'limited') {
    return loginForm(guest, errand, new Refusal(texts.say('login.limited', { minutes: WINDOW_MINUTES }), 429));
  }
  if (!user || result === 'failed') return loginForm(guest, errand, new Refusal(texts.say('login.failed'), 401));

  const key = await guest.sessions.start(user, guest.key);
  const browser = { key, token: guest.signer.sign('form', key), user };
  return { ...(await resume({ ...guest, ...browser }, errand)), browser };
}

/** For a form that was sent without a session. */
export function loginFirst(guest: Guest, next: string): Outcome {
  const carried = new Map([...(guest.typed ?? [])].filter(([name]) => !/^_(token|action|password)/.test(name)));
  const worthKeeping = typedTexts(carried).length > 0;
  const refusal = new Refusal(guest.texts.say(worthKeeping ? 'login.expiredKept' : 'login.expired'), 401);
  return loginForm({ ...guest, typed: undefined }, { next, carried: worthKeeping ? carried : undefined }, refusal);
}

function loginForm({ texts, typed, key, token }: Guest, { next, carried }: Errand, refusal?: Refusal): Outcome {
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
      carried: carried && JSON.stringify([...carried]),
      typedTexts: typedTexts(carried),
    },
  };
}

/** Only ever to a screen of the editor. What was typed is shown there, and saved only when its user says so again. */
async function resume(
  guest: Guest & { user: NonNullable<Guest['user']> },
  { next, carried }: Errand,
): Promise<Outcome> {
  const [, raw = '', search] = /^([^?]*)(.*)$/s.exec(next) ?? [];
  const [path, query] = [decodePath(raw), new URLSearchParams(search)];
  if (path === undefined || !findScreen(path) || /(^|\/)\.\.?(\/|$)/.test(path)) return redirect(guest.urls.to(''));
  if (!carried) return redirect(guest.urls.to(path, query));
  const refusal = new Refusal(guest.texts.say('login.resumed'), 200);
  return runScreen({ ...guest, path, query, typed: carried, file: undefined, refusal });
}

function parseCarried(json: string | undefined): Errand['carried'] {
  try {
    return json ? new Map(carriedFields.parse(JSON.parse(json))) : undefined;
  } catch {
    // No browser damages a hidden field, and there is nothing in it to save.
    return undefined;
  }
}
