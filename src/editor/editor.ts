import type { FastifyReply, FastifyRequest } from 'fastify';
import { type EditorConfig, editorConfig } from '../config/editor-config.js';
import { tidyPath } from '../content/page-id.js';
import { ContentError } from '../content/writing/fault.js';
import { reportFailure } from '../http/replies/replies.js';
import type { RequestTarget } from '../http/requests/request-target.js';
import { acceptedLanguages } from '../http/requests/request-view.js';
import type { Site } from '../site/site.js';
import { newBrowserKey, Sessions } from './accounts/sessions.js';
import { Signer } from './accounts/signer.js';
import { Refusal, refusalOf } from './forms/refusal.js';
import { SHARED_PATH, showShared } from './pages/shared-links.js';
import { browserKeyOf, isCrossSite } from './requests/browser.js';
import { EditorUrls } from './requests/editor-urls.js';
import { type Outcome, redirect } from './requests/outcome.js';
import { readForm } from './requests/read-form.js';
import { problem, runScreen } from './requests/run-screen.js';
import { sendOutcome } from './requests/send-outcome.js';
import type { Guest } from './requests/visit.js';
import { login, loginFirst } from './screens/login.js';
import { Translations } from './texts/translations.js';
import { STYLESHEET, Views } from './views/views.js';

/** The gate before all screens: what is open to anyone, then the session, then the form's token. */
export class Editor {
  private readonly config: EditorConfig;
  private readonly sessions: Sessions;
  private readonly translations = new Translations();
  private readonly views = new Views();

  constructor(
    private readonly site: Site,
    private readonly maxFormBytes: number,
  ) {
    const { editor } = site.config;
    this.config = typeof editor === 'object' ? editor : editorConfig.parse({});
    this.sessions = new Sessions(site, this.config.idleMinutes);
  }

  async respond(request: FastifyRequest, reply: FastifyReply, target: RequestTarget): Promise<FastifyReply> {
    const { site, config, sessions, translations } = this;
    const path = tidyPath(target.path);
    const open = path === STYLESHEET || SHARED_PATH.test(path);
    const knownKey = open ? undefined : browserKeyOf(request);
    const user = knownKey === undefined ? undefined : await sessions.userOf(knownKey);
    const [key, signer] = [knownKey ?? newBrowserKey(), await Signer.open(site)];
    let guest: Guest = {
      ...{ site, config, sessions, translations, signer, path, key, user },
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
        // Refused before all else: such a request brings no cookie, and a new one would end the session.
        if (isCrossSite(request, site.urls.origin)) throw new Refusal(guest.texts.say('problem.crossSite'), 403);
        // A login may carry a whole form as JSON, in which quotes and line breaks take two bytes.
        const textBytes = (path === 'login' ? 2 : 1) * this.maxFormBytes;
        const limits = { textBytes, fileBytes: config.maxUploadBytes };
        guest = { ...guest, ...(await readForm(request, limits, guest.texts)) };
      } else if (request.method !== 'GET' && request.method !== 'HEAD') {
        reply.header('allow', open ? 'GET, HEAD' : 'GET, HEAD, POST');
        throw new Refusal(guest.texts.say('problem.method'), 405);
      }
      outcome = await this.answer(guest);
    } catch (error) {
      const { texts } = guest;
      const refused = error instanceof Refusal || error instanceof ContentError;
      const refusal = refused
        ? refusalOf(error, texts)
        : new Refusal(texts.say('problem.failed'), reportFailure(reply, error));
      outcome = problem(guest, refusal);
    }
    return sendOutcome(reply, outcome, guest, this.views);
  }

  private async answer(guest: Guest): Promise<Outcome> {
    const { path, user, typed, texts, signer, key, urls } = guest;
    if (path === STYLESHEET) return { kind: 'document', type: 'text/css', body: this.views.stylesheet };
    if (SHARED_PATH.test(path)) return showShared(guest);

    const forged = typed && !signer.verify('form', key, typed.get('_token') ?? '');
    const refusal = forged ? new Refusal(texts.say('problem.token'), 403) : undefined;
    if (path === 'login') return login({ ...guest, refusal });
    if (user) return runScreen({ ...guest, user, refusal });
    const next = urls.relative(path, guest.query);
    return typed ? loginFirst(guest, next) : redirect(urls.to('login', { next: next || undefined }));
  }
}
