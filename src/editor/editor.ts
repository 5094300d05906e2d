import type { FastifyReply, FastifyRequest } from 'fastify';
import { type EditorConfig, editorConfig } from '../config/editor-config.js';
import { tidyPath } from '../content/page-id.js';
import { ContentError } from '../content/writing/fault.js';
import { reportFailure } from '../http/replies/replies.js';
import type { RequestTarget } from '../http/requests/request-target.js';
import { acceptedLanguages } from '../http/requests/request-view.js';
import { ServerBusy, WorkQueue } from '../http/requests/work-queue.js';
import type { Site } from '../site/site.js';
import { newBrowserKey, Sessions } from './accounts/sessions.js';
import { Signer } from './accounts/signer.js';
import { Refusal, refusalOf } from './forms/refusal.js';
import { SHARED_PATH, showShared } from './pages/shared-links.js';
import { browserKeyOf, isCrossSite } from './requests/browser.js';
import { EditorUrls } from './requests/editor-urls.js';
import { PAGE_BYTES } from './requests/form-limits.js';
import type { Outcome } from './requests/outcome.js';
import { receiveForm } from './requests/receive-form.js';
import { problem, runScreen } from './requests/run-screen.js';
import { sendOutcome } from './requests/send-outcome.js';
import type { Guest } from './requests/visit.js';
import { login, loginFirst } from './screens/login.js';
import { Translations } from './texts/translations.js';
import { STYLESHEET, Views } from './views/views.js';

/**
 * Handles every request to the editor. Except for the stylesheet and shared links, it checks the session and the CSRF
 * token.
 */
export class Editor {
  private readonly config: EditorConfig;
  private readonly sessions: Sessions;
  private readonly translations = new Translations();
  private readonly views = new Views();

  /** Holds the forms that come without a live session. Among them are logins, and checking a password is slow by design. */
  private readonly anonymousForms = new WorkQueue(2, 64);

  constructor(private readonly site: Site) {
    const { editor } = site.config;
    this.config = typeof editor === 'object' ? editor : editorConfig.parse({});
    this.sessions = new Sessions(site, this.config.idleMinutes);
  }

  async respond(request: FastifyRequest, reply: FastifyReply, target: RequestTarget): Promise<FastifyReply> {
    const { site, config, sessions, translations } = this;
    const path = tidyPath(target.path);
    const open = path === STYLESHEET || SHARED_PATH.test(path);
    const knownKey = open ? undefined : browserKeyOf(request);
    const session = knownKey === undefined ? undefined : await sessions.find(knownKey);
    const user = session?.user;
    const [key, signer] = [knownKey ?? newBrowserKey(), await Signer.open(site)];
    let guest: Guest = {
      ...{ site, config, sessions, translations, signer, path, key, user },
      isStranger: !session,
      snapshot: await site.reachable(),
      texts: translations.choose([user?.lang ?? [], acceptedLanguages(request.headers)].flat()),
      urls: new EditorUrls(site.urls),
      query: new URLSearchParams(target.query),
      address: request.ip,
      token: signer.sign('form', key),
    };

    let outcome: Outcome;
    try {
      if (request.method === 'POST' && !open) {
        // This is refused first, because such a request brings no cookie, and giving it a new one would end the session.
        if (isCrossSite(request, site.urls.origin)) throw new Refusal(guest.texts.say('problem.crossSite'), 403);
        guest = { ...guest, ...(await receiveForm(request, guest)) };
      } else if (request.method !== 'GET' && request.method !== 'HEAD') {
        reply.header('allow', open ? 'GET, HEAD' : 'GET, HEAD, POST');
        throw new Refusal(guest.texts.say('problem.method'), 405);
      }
      outcome = await (guest.typed && !user
        ? this.anonymousForms.run(() => this.answerAnonymous(guest), request.socket)
        : this.answer(guest));
    } catch (error) {
      // Only a user is shown what they typed, and never the login form's password.
      const typed = user && path !== 'login' ? guest.typed : undefined;
      outcome = problem({ ...guest, typed }, refusalFor(error, guest, reply));
    }
    return sendOutcome(reply, outcome, guest, this.views);
  }

  /**
   * Answers a form sent without a live session. If there is no session at all, the reply may not be much larger than
   * the request.
   */
  private async answerAnonymous(guest: Guest): Promise<Outcome> {
    const outcome = await this.answer(guest);
    if (!guest.isStranger || outcome.kind !== 'view' || outcome.browser?.user) return outcome;
    if (Buffer.byteLength(this.views.render(outcome, guest)) > (guest.sentBytes ?? 0) + PAGE_BYTES)
      throw new Refusal(guest.texts.say('problem.growsLoggedOut', { size: PAGE_BYTES / 1024 }), 413);
    return outcome;
  }

  private async answer(guest: Guest): Promise<Outcome> {
    const { path, user, typed, texts, signer, key } = guest;
    if (path === STYLESHEET) return { kind: 'document', type: 'text/css', body: this.views.stylesheet };
    if (SHARED_PATH.test(path)) return showShared(guest);
    if (this.site.database.connection.readOnly) throw new Refusal(texts.say('problem.readOnly'), 503);

    const forged = typed && !signer.verify('form', key, typed.get('_token') ?? '');
    const refusal = forged ? new Refusal(texts.say('problem.token'), 403) : undefined;
    if (path === 'login') return login({ ...guest, refusal });
    return user ? runScreen({ ...guest, user, refusal }) : loginFirst(guest);
  }
}

function refusalFor(error: unknown, { texts }: Guest, reply: FastifyReply): Refusal {
  if (error instanceof Refusal || error instanceof ContentError) return refusalOf(error, texts);
  return new Refusal(
    texts.say(error instanceof ServerBusy ? 'problem.busy' : 'problem.failed'),
    reportFailure(reply, error),
  );
}
