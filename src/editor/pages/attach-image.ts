import { checkUpload, storeUpload, type Upload } from '../../content/uploads.js';
import { escapeHtml } from '../../template/escapes.js';
import { Refusal } from '../forms/refusal.js';
import { writeLogged } from '../history/write-logged.js';
import type { Guest, Visit } from '../requests/visit.js';

/** Stores the image that came with a page's form, adds it to the end of the typed body, and says whether one came. */
export async function attachImage(visit: Visit): Promise<boolean> {
  const { typed, file } = visit;
  if (!typed || !file) return false;
  const upload = checked(visit, file);
  await writeLogged(visit, async ({ queries }, log) => {
    if (await storeUpload(queries, upload)) await log({ action: 'saveImage', subject: upload.name });
  });
  const description = (typed.get('_description') ?? '').trim();
  const image = imageText(upload.name, description, typed.get('format'));
  typed.set('body', [(typed.get('body') ?? '').trimEnd(), `${image}\n`].filter(Boolean).join('\n\n'));
  typed.delete('_description');
  return true;
}

/** The Markdown or HTML that shows an upload. Its path starts at the root, and rendering adds the site's sub-path. */
export function imageText(name: string, description: string, format = 'markdown'): string {
  if (format === 'html') return `<img src="/uploads/${name}" alt="${escapeHtml(description)}">`;
  return `![${description.replace(/[\\[\]*_`<&]/g, '\\$&')}](/uploads/${name})`;
}

export function uploadLimit({ config, texts }: Guest): string {
  return texts.say('images.limit', { size: Math.floor((config.maxUploadBytes / 1024 / 1024) * 100) / 100 });
}

function checked(visit: Visit, file: Buffer | 'too large'): Upload {
  const refusal = (key: string): Refusal =>
    new Refusal([{ field: '_image', message: `${visit.texts.say(key)} ${uploadLimit(visit)}` }]);
  if (file === 'too large') throw refusal('images.tooLarge');
  try {
    return checkUpload(file);
  } catch {
    throw refusal('images.wrongType');
  }
}
