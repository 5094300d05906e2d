import { findNode } from '../../content/tree/nodes.js';
import { Refusal } from '../forms/refusal.js';
import type { Outcome } from '../requests/outcome.js';
import type { Guest } from '../requests/visit.js';
import { preview } from './preview.js';
import { loadPage, type StoredPage } from './stored-page.js';

export const SHARED_PATH = /^shared\//;

/** A URL that shows this page to anyone who has it, until a time in milliseconds. */
export function sharedLink({ site, urls, signer }: Guest, { node, language }: StoredPage, expires: number): string {
  const claim = `${node.internalId}/${language.lang}/${expires}`;
  return site.urls.origin + urls.to(`shared/${claim}/${signer.sign('share', claim)}`);
}

export async function showShared(guest: Guest): Promise<Outcome> {
  const { path, signer, snapshot, texts } = guest;
  const [, claim = '', signature = ''] = /^shared\/(.*)\/(.*)$/.exec(path) ?? [];
  const invalid = new Refusal(texts.say('share.invalid'), 404);
  if (!signer.verify('share', claim, signature)) throw invalid;
  const [id, lang = '', expires] = claim.split('/');
  if (Date.now() > Number(expires)) throw new Refusal(texts.say('share.expired'), 410);

  const [node, language] = [await findNode(snapshot.queries.db, Number(id)), snapshot.languages.find(lang)];
  const stored = node && language && (await loadPage(snapshot.queries, node, language));
  if (!stored?.row) throw invalid;
  return preview(guest, stored);
}
