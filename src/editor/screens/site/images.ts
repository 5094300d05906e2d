import { listPageMedia } from '../../../content/media/page-media.js';
import { uploadPath } from '../../../content/media/upload-path.js';
import { findUseOf } from '../../../content/media/upload-use.js';
import { listUploads, removeUpload } from '../../../content/uploads.js';
import { copyWidths } from '../../../media/copy-widths.js';
import { Refusal } from '../../forms/refusal.js';
import { writeLogged } from '../../history/write-logged.js';
import { isImage, uploadText } from '../../pages/attach-image.js';
import { type Outcome, redirect } from '../../requests/outcome.js';
import { paged } from '../../requests/paging.js';
import { pressed, type Screen } from '../../requests/visit.js';

/** The library. An upload comes with the text that shows it in a page, and a file beside a page with its path. */
export const images: Screen = {
  path: 'images',
  async show(visit): Promise<Outcome> {
    const { texts, site, snapshot } = visit;
    const all = await listUploads(snapshot.queries);
    const { rows, pager } = await paged(
      visit,
      async ({ offset, limit }) => all.slice(offset, offset + limit),
      all.length,
    );
    const beside = new Map((await listPageMedia(snapshot.queries)).map(({ name, file }) => [name, file]));
    const uploads = rows.map(({ name, size, filename, image, uploaded }) => ({
      name,
      label: filename ?? name,
      url: site.urls.path(uploadPath(name)),
      preview: isImage(name) && site.urls.path(uploadPath(name, image && copyWidths(image, site.config.media)[0])),
      markdown: uploaded && uploadText({ name, filename }, ''),
      beside: !uploaded && texts.say('images.beside', { file: `seeds/pages/${beside.get(name)}` }),
      size: texts.say('images.size', { size: Math.ceil(size / 1024) }),
    }));
    return {
      kind: 'view',
      view: 'images',
      section: 'images',
      title: texts.say('menu.images'),
      values: { uploads, pager },
    };
  },
  submit(visit): Promise<Outcome> {
    const { texts, urls } = visit;
    const name = pressed(visit, ['delete'])[1].replace(/[^\w.]/g, '');
    return writeLogged(visit, async ({ queries }, log) => {
      const use = await findUseOf(queries, name);
      if (use)
        throw new Refusal(texts.say(use.pageId ? 'images.inUse' : 'images.inSharedUse', { pageId: use.pageId ?? '' }));
      if (await removeUpload(queries, name)) await log({ action: 'deleteImage', subject: name });
      return redirect(urls.to('images', { done: 'deleted' }));
    });
  },
};
