import { type Expression, type SqlBool, sql } from 'kysely';
import { optionalNode } from '../pages/requested.js';
import { pageFrame } from '../pages/tree/page-summary.js';
import type { Link, View } from '../requests/outcome.js';
import type { Guest } from '../requests/visit.js';

/** Whose values and loops are being edited: one page's, or with an `internalId` of null, those that all pages share. */
export interface Owner {
  readonly internalId: number | null;
  readonly frame: Omit<View, 'view'>;
  /** Returns the URL of the screen that lists the owner's values and loops. */
  url(done?: string): string;
}

export async function requestedOwner(guest: Guest): Promise<Owner> {
  const { texts, urls } = guest;
  const node = await optionalNode(guest, 'page');
  const internalId = node?.internalId ?? null;
  const url = (done?: string): string => urls.to('texts', { page: internalId, done });
  if (node) return { internalId, url, frame: await pageFrame(guest, node, 'texts') };
  return { internalId, url, frame: { kind: 'view', section: 'texts', title: texts.say('menu.texts') } };
}

/** Returns the title, section and breadcrumbs of the screen for one of an owner's values or loops. */
export function frameBelow({ frame, url }: Owner, title: string, between: readonly Link[] = []): Omit<View, 'view'> {
  const trail = [...(frame.trail ?? []), { label: frame.title, url: url() }, ...between];
  return { kind: 'view', section: frame.section, title, trail };
}

export function ownedBy({ internalId }: Owner): Expression<SqlBool> {
  return internalId === null ? sql`${sql.id('internalId')} is null` : sql`${sql.id('internalId')} = ${internalId}`;
}

/** Whether a template can use this name after `value.`, `loop.` or `this.`. */
export function isTemplateName(name: string): boolean {
  return /^[-\p{L}\p{M}\p{N}_]{1,100}$/u.test(name);
}
