import { scryptSync } from 'node:crypto';
import { appendToLog } from '../../src/editor/history/log.js';
import { serveSite } from '../support/site.js';

export const PASSWORD = 'correct horse';
/** A hash names its own cost. At the real one, logging in would be most of every test. */
const CHEAP_HASH = `scrypt$16$8$1$salt$${scryptSync(PASSWORD, 'salt', 32, { N: 16 }).toString('base64url')}`;

export function addAna(site) {
  return site.content.write(async ({ queries: { db } }) => {
    await db.insertInto('editor_users').values({ name: 'ana', password: CHEAP_HASH }).execute();
    await appendToLog(db, null, { action: 'addUser', subject: 'ana' });
  });
}

/** A 1×1 PNG. */
export const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8DwHwAFBQIAX8jx0gAAAABJRU5ErkJggg==',
  'base64',
);

const ENTITIES = { quot: '"', amp: '&', lt: '<', gt: '>', '#39': "'" };
const decode = (html) => html.replace(/&(quot|amp|lt|gt|#39);/g, (_, name) => ENTITIES[name]);
const attribute = (tag, name) => {
  const found = new RegExp(`\\s${name}="([^"]*)"`).exec(tag);
  return found ? decode(found[1]) : undefined;
};

/** What a browser would send for a form as it is shown. */
function fieldsOf(form) {
  const fields = {};
  for (const [tag] of form.matchAll(/<input[^>]*>/g)) {
    if (attribute(tag, 'name') && attribute(tag, 'type') !== 'file') {
      fields[attribute(tag, 'name')] = (attribute(tag, 'value') ?? '').replace(/[\r\n]/g, '');
    }
  }
  for (const [, tag, text] of form.matchAll(/(<textarea[^>]*>)\n?(.*?)<\/textarea>/gs)) {
    fields[attribute(tag, 'name')] = decode(text);
  }
  for (const [, tag, options] of form.matchAll(/(<select[^>]*>)(.*?)<\/select>/gs)) {
    fields[attribute(tag, 'name')] = attribute(/<option selected[^>]*>/.exec(options)?.[0] ?? options, 'value');
  }
  return fields;
}

/** A browser without a screen: it keeps the cookie, follows redirects and sends forms with CRLF. */
export class Client {
  cookie = '';

  constructor(app, headers = {}) {
    this.app = app;
    this.headers = headers;
  }

  /** One request. */
  async send(url, { headers = {}, ...options } = {}) {
    const response = await this.app.inject({
      url: url.replace(/#.*/, '').replace(/[^!-~]+/g, encodeURIComponent),
      headers: { cookie: this.cookie, ...this.headers, ...headers },
      ...options,
    });
    const cookie = response.cookies.find(({ name }) => name === 'pagelookup_session');
    if (cookie) this.cookie = cookie.value && `${cookie.name}=${cookie.value}`;
    return response;
  }

  async open(url, options) {
    const response = await this.send(url, options);
    return response.statusCode === 303 ? this.open(response.headers.location) : new Shown(this, url, response);
  }

  post(url, fields) {
    return this.open(url, urlEncoded(fields));
  }

  async logIn(name = 'ana', password = PASSWORD, url = '/admin') {
    return (await this.open(url)).submit({ name, password });
  }

  /** Opens a screen and sends its form. */
  async submit(url, changes, button) {
    return (await this.open(url)).submit(changes, button);
  }
}

export function urlEncoded(fields) {
  const headers = { 'content-type': 'application/x-www-form-urlencoded' };
  return { method: 'POST', headers, payload: String(new URLSearchParams(fields)) };
}

class Shown {
  constructor(client, url, { statusCode, headers, body }) {
    Object.assign(this, { client, url, status: statusCode, headers, html: body });
    this.main = /<main.*<\/main>/s.exec(body)?.[0] ?? body;
    this.text = decode(this.main.replace(/<\/?(ins|del|bdi)>/g, '').replace(/<[^>]*>/g, ' ')).replace(/\s+/g, ' ');
    this.forms = [...this.main.matchAll(/<form[^>]*method="post".*?<\/form>/gs)].map(([form]) => form);
    this.fields = fieldsOf(this.forms.at(-1) ?? '');
    this.token = attribute(/<input[^>]*"_token"[^>]*>/.exec(body)?.[0] ?? '', 'value');
  }

  /** The message that the field with this name points at. */
  errorAt(name) {
    const tag = new RegExp(`<[^<]*\\sname="${name}"[^>]*aria-invalid[^>]*>`).exec(this.main)?.[0] ?? '';
    const ids = attribute(tag, 'aria-describedby')?.split(' ') ?? [];
    const message = ids
      .map((id) => new RegExp(`class="error" id="${id}">(.*?)</p>`, 's').exec(this.main))
      .find(Boolean);
    return message && decode(message[1]);
  }

  links(label) {
    const anchors = [...this.main.matchAll(/(<a [^>]*>)(.*?)<\/a>/gs)];
    return anchors.filter(([, , text]) => text.includes(label)).map(([, tag]) => attribute(tag, 'href'));
  }

  follow(label, index = 0) {
    return this.client.open(this.links(label).at(index));
  }

  /** Sends the form that has this button, or else the last. A Buffer among the changes is a file. */
  async submit(changes = {}, button = '') {
    const form = button ? this.forms.find((one) => one.includes(`value="${button}"`)) : this.forms.at(-1);
    if (!form) throw new Error(`No form has the button "${button}" in: ${this.text}`);
    const fields = Object.entries({ ...fieldsOf(form), ...changes, ...(button && { _action: button }) });
    const sent = fields.map(([name, value]) => [
      name,
      Buffer.isBuffer(value) ? value : value.replace(/\r?\n/g, '\r\n'),
    ]);
    if (!attribute(form, 'enctype')) return this.client.post(attribute(form, 'action'), sent);
    const data = new FormData();
    for (const [name, value] of sent) data.set(name, Buffer.isBuffer(value) ? new File([value], 'photo.png') : value);
    const body = new Response(data);
    const headers = { 'content-type': body.headers.get('content-type') };
    const payload = Buffer.from(await body.arrayBuffer());
    return this.client.open(attribute(form, 'action'), { method: 'POST', headers, payload });
  }
}

/** `serveSite` with the user ana logged in. `rows(table)` reads a table as it is now. */
export async function openEditor(options = {}) {
  const served = await serveSite(options);
  const { site, app } = served;
  await addAna(site);
  const ana = new Client(app);
  await ana.logIn('ana', PASSWORD, `${site.urls.base}/admin`);
  const rows = async (table) => (await site.snapshot()).queries.db.selectFrom(table).selectAll().execute();
  const pageIds = async () => (await rows('pages')).map(({ pageId }) => pageId).sort();
  return { ...served, ana, rows, pageIds };
}
