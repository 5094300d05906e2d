import type { HtmlAttribute } from './html-tokens.js';
import { isScriptUrl } from './script-urls.js';

type Attribute = Pick<HtmlAttribute, 'name' | 'value'>;

const words = (text: string): string[] => text.trim().split(/\s+/);

/** The attributes that any allowed element may have. */
const COMMON = words('id class title lang dir align role aria-label aria-hidden aria-describedby aria-labelledby');

const WITH_OWN_ATTRIBUTES: Readonly<Record<string, string>> = {
  a: 'href name hreflang rel target download',
  audio: 'src controls loop muted preload',
  blockquote: 'cite',
  col: 'span',
  colgroup: 'span',
  del: 'cite datetime',
  details: 'open name',
  img: 'src srcset sizes alt width height loading decoding',
  input: 'type checked disabled',
  ins: 'cite datetime',
  li: 'value',
  ol: 'start reversed type',
  q: 'cite',
  source: 'src srcset sizes type media width height',
  td: 'colspan rowspan headers style',
  th: 'colspan rowspan headers style scope abbr',
  time: 'datetime',
  track: 'src kind srclang label default',
  video: 'src poster controls loop muted playsinline preload width height',
};

const WITH_COMMON_ATTRIBUTES = words(`
  abbr address article aside b bdi bdo br caption center cite code dd dfn div dl dt em figcaption figure footer
  h1 h2 h3 h4 h5 h6 header hr i kbd mark nav p picture pre rb rp rt ruby s samp section small span strike strong
  sub summary sup table tbody tfoot thead tr tt u ul var wbr`);

/** The elements that `"safe"` keeps, with the attributes of each. It includes all that Markdown itself produces. */
export const ALLOWED: ReadonlyMap<string, readonly string[]> = new Map([
  ...WITH_COMMON_ATTRIBUTES.map((name) => [name, COMMON] as const),
  ...Object.entries(WITH_OWN_ATTRIBUTES).map(([name, own]) => [name, [...COMMON, ...words(own)]] as const),
]);

/** The only `input` that is allowed is a task list's checkbox. */
export function isAllowedElement(element: string, type: string | undefined): boolean {
  return ALLOWED.has(element) && (element !== 'input' || type === 'checkbox');
}

/** The only `style` that is allowed is the alignment of a table's cell. */
export function isAllowedAttribute(element: string, attribute: Attribute): boolean {
  if (!ALLOWED.get(element)?.includes(attribute.name) || isScriptUrl(attribute)) return false;
  return attribute.name !== 'style' || /^text-align: ?(left|center|right);?$/.test(attribute.value);
}
