import { UnfitFile, type Upload } from '../../content/media/check-upload.js';
import { storeUpload } from '../../content/uploads.js';
import { kindOfStored } from '../../media/file-kinds.js';
import { escapeHtml } from '../../template/escapes.js';
import { Refusal } from '../forms/refusal.js';
import { writeLogged } from '../history/write-logged.js';
import { maxFileBytes } from '../requests/receive-form.js';
import type { Guest, Visit } from '../requests/visit.js';

/** Stores the file that came with a page's form, adds it to the end of the typed body, and says whether one came. */
export async function attachImage(visit: Visit): Promise<boolean> {
  const { typed, file } = visit;
  if (!typed || !file) return false;
  const upload = await admitted(visit, file);
  await writeLogged(visit, async ({ queries }, log) => {
    if (await storeUpload(queries, upload)) await log({ action: 'saveImage', subject: upload.name });
  });
  const description = (typed.get('_description') ?? '').trim();
  const text = uploadText(upload, description, typed.get('format'));
  typed.set('body', [(typed.get('body') ?? '').trimEnd(), `${text}\n`].filter(Boolean).join('\n\n'));
  typed.delete('_description');
  return true;
}

export function isImage(name: string): boolean {
  return kindOfStored(name)?.type.startsWith('image/') ?? false;
}

/** The Markdown or HTML that shows an image or links to another file. Rendering adds the site's sub-path to it. */
export function uploadText(
  { name, filename }: Pick<Upload, 'name' | 'filename'>,
  description: string,
  format = 'markdown',
): string {
  const url = `/uploads/${name}`;
  const label = isImage(name) ? description : description || filename || name;
  if (format !== 'html') return `${isImage(name) ? '!' : ''}[${label.replace(/[\\[\]*_`<&{]/g, '\\$&')}](${url})`;
  return isImage(name) ? `<img src="${url}" alt="${escapeHtml(label)}">` : `<a href="${url}">${escapeHtml(label)}</a>`;
}

export function uploadLimit(guest: Guest): string {
  return guest.texts.say('images.limit', { size: Math.floor((maxFileBytes(guest) / 1024 / 1024) * 100) / 100 });
}

async function admitted(visit: Visit, file: Buffer | 'too large'): Promise<Upload> {
  const { site, texts, filename } = visit;
  const refusal = (reason: UnfitFile['reason']): Refusal => {
    const cause = texts.say(`images.${reason}`, { pixels: site.config.media.maxPixels / 1e6 });
    const isAboutLimit = reason === 'tooLarge' || reason === 'wrongType';
    return new Refusal([{ field: '_image', message: isAboutLimit ? `${cause} ${uploadLimit(visit)}` : cause }]);
  };
  if (file === 'too large') throw refusal('tooLarge');
  return site.media.admit(file, filename).catch((error) => {
    throw error instanceof UnfitFile ? refusal(error.reason) : error;
  });
}
