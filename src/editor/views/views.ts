import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { Html } from '../../template/marked-text.js';
import { Template } from '../../template/template.js';
import type { View } from '../requests/outcome.js';
import type { Guest } from '../requests/visit.js';

export const STYLESHEET = 'editor.css';

const FOLDER = fileURLToPath(new URL('./', import.meta.url));
const STYLES = ['base', 'layout', 'forms', 'lists'];
const SECTIONS = {
  pages: '',
  texts: 'texts',
  images: 'images',
  redirects: 'redirects',
  languages: 'languages',
  log: 'log',
};

/** Fills the editor's own templates. */
export class Views {
  readonly stylesheet = STYLES.map((name) => fs.readFileSync(`${FOLDER}styles/${name}.css`, 'utf8')).join('\n');

  render({ view, section, values, alerts = [], ...frame }: View, guest: Guest): string {
    const { texts, urls, user, token, site, query, typed, translations } = guest;
    const shared = { t: texts.grouped, token, root: urls.root };
    return fill('layout', {
      ...shared,
      ...frame,
      view: path.basename(view),
      content: new Html(fill(view, { ...shared, ...values })),
      done: !typed && texts.find(`done.${query.get('done')}`),
      alerts: alerts.map((message) => ({ message })),
      lang: texts.lang,
      dir: translations.languages.find(texts.lang)?.textDirection,
      stylesheet: urls.to(STYLESHEET),
      home: site.urls.path(''),
      userName: user?.name,
      sections: Object.entries(SECTIONS).map(([name, address]) => ({
        url: urls.to(address),
        label: texts.say(`menu.${name}`),
        current: name === section,
      })),
    });
  }
}

function fill(name: string, values: Readonly<Record<string, unknown>>): string {
  const template = new Template({
    filename: `${name}.tmpl`,
    confineTo: FOLDER,
    defaultEscape: 'html',
    globalVars: true,
    dieOnBadParams: false,
    blindCache: true,
  });
  template.param(values);
  return template.output();
}
