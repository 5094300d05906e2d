import { createHash } from 'node:crypto';
import type { SiteUrls } from '../content/site-urls.js';

/** The namespace that RFC 9562 gives to names that are URLs. */
const URL_NAMESPACE = Buffer.from('6ba7b8119dad11d180b400c04fd430c8', 'hex');

/**
 * The id of a feed or an entry, as a version 5 UUID. It depends on the site's host name and on the page's language
 * and internalId, so it stays when the page is renamed or moved. Changing this makes every subscriber see all as new.
 */
export function feedId(urls: SiteUrls, kind: 'feed' | 'entry', lang: string, internalId: number): string {
  const name = `https://${new URL(urls.origin).hostname}${urls.base}/#${kind}/${lang}/${internalId}`;
  const bytes = createHash('sha1').update(URL_NAMESPACE).update(name).digest();
  bytes.writeUInt8((bytes.readUInt8(6) & 0x0f) | 0x50, 6);
  bytes.writeUInt8((bytes.readUInt8(8) & 0x3f) | 0x80, 8);
  return `urn:uuid:${bytes.toString('hex', 0, 16).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')}`;
}
