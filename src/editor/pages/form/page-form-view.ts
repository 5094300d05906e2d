import { isScheduleColumn } from '../../../content/scheduling/schedule-columns.js';
import type { Form } from '../../forms/form.js';
import type { Visit } from '../../requests/visit.js';
import { uploadLimit } from '../attach-image.js';
import { CUSTOM, valuesOf } from '../page-values.js';
import type { StoredPage } from '../stored-page.js';

/** The values that the view `pages/page.tmpl` needs to show the form of a new or an existing page. */
export function pageFormView(visit: Visit, stored: StoredPage, form: Form): Record<string, unknown> {
  const { config, refusal, typed, snapshot } = visit;
  const view = form.view();
  const fields = (...names: string[]): object[] => names.flatMap((name) => view.named[name] ?? []);
  const { format } = valuesOf(snapshot.queries.schema, stored);
  const chooseFormat = config.allowHtml || format === 'plain';
  const custom = Object.keys(view.named).filter((name) => name.startsWith(CUSTOM));
  const schedule = custom.filter((name) => isScheduleColumn(name.slice(CUSTOM.length))).sort();
  return {
    form: view,
    contentFields: fields('title', 'slug', 'body'),
    customFields: fields(...custom.filter((name) => !schedule.includes(name))),
    ownFields: fields('status', ...schedule, ...(chooseFormat ? ['format'] : [])),
    sharedFields: fields('menu', 'template', 'changefreq', 'priority'),
    image: (format === 'markdown' || config.allowHtml) && {
      limit: uploadLimit(visit),
      description: typed?.get('_description'),
      error: refusal?.complaints.find(({ field }) => field === '_image')?.message,
      lang: stored.language.tag,
      dir: stored.language.textDirection,
    },
  };
}
