import { attemptLogin, WINDOW_MINUTES } from '../accounts/login-attempts.js';
import { isValidPassword, MIN_PASSWORD_LENGTH, verifyPassword } from '../accounts/passwords.js';
import { Users } from '../accounts/users.js';
import { Form } from '../forms/form.js';
import { Refusal } from '../forms/refusal.js';
import { type Outcome, redirect } from '../requests/outcome.js';
import type { Screen, Visit } from '../requests/visit.js';

/** A user's own language and password. */
export const account: Screen = {
  path: 'account',
  async show(visit): Promise<Outcome> {
    return {
      kind: 'view',
      view: 'form',
      title: visit.texts.say('account.title'),
      values: { form: formOf(visit).view() },
    };
  },
  async submit(visit): Promise<Outcome> {
    const { site, user, urls } = visit;
    const { lang, _password: present = '', _passwordNew: wanted, _passwordAgain: again } = formOf(visit).entries();
    const users = new Users(site);
    if (wanted !== undefined) await checkPasswords(visit, { present, wanted, again });
    if (lang !== undefined) await users.setLanguage(user.name, lang || null);
    if (wanted === undefined) return redirect(urls.to('account', { done: 'saved' }));
    await users.setPassword(user.name, wanted, user.name);
    return redirect(urls.to('login', { done: 'password' }));
  },
};

export const logout: Screen = {
  path: 'logout',
  async show({ urls }): Promise<Outcome> {
    return redirect(urls.to(''));
  },
  async submit({ sessions, key, urls }): Promise<Outcome> {
    await sessions.end(key);
    return { ...redirect(urls.to('login', { done: 'logout' })), browser: { key: '', token: '' } };
  },
};

function formOf(visit: Visit): Form {
  const { texts, user, translations } = visit;
  const languages = translations.languages.all.map(({ lang, languageName }) => ({ value: lang, label: languageName }));
  const choices = [{ value: '', label: texts.say('account.automatic') }, ...languages];
  const hint = texts.say('account.passwordHint', { length: MIN_PASSWORD_LENGTH });
  return new Form(visit, [
    { name: 'lang', label: texts.say('account.language'), stored: user.lang ?? '', choices },
    { name: '_password', label: texts.say('account.present'), password: 'current-password' },
    { name: '_passwordNew', label: texts.say('account.new'), password: 'new-password', hint },
    { name: '_passwordAgain', label: texts.say('account.again'), password: 'new-password' },
  ]);
}

async function checkPasswords(
  { site, user, address, texts }: Visit,
  { present, wanted, again }: { present: string; wanted: string; again: string | undefined },
): Promise<void> {
  const refuse = (field: string, key: string): Refusal =>
    new Refusal([{ field, message: texts.say(key, { length: MIN_PASSWORD_LENGTH, minutes: WINDOW_MINUTES }) }]);
  if (!isValidPassword(wanted)) throw refuse('_passwordNew', 'account.short');
  if (again !== wanted) throw refuse('_passwordAgain', 'account.differs');
  const result = await attemptLogin(site, { name: user.name, address }, () => verifyPassword(present, user.password));
  if (result !== 'passed') throw refuse('_password', result === 'limited' ? 'login.limited' : 'account.wrong');
}
