import type { MarkdownIt, StateCore, Token } from 'markdown-it';

const KINDS = ['note', 'tip', 'important', 'warning', 'caution'];
const MARKER = new RegExp(`^\\[!(${KINDS.join('|')})\\](?:[ \\t]+(.*))?(?:\\n|$)`, 'i');

/** The titles of the kinds, in their order. All but the English ones are model-written. */
const TITLES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ar: 'ملاحظة|نصيحة|مهم|تحذير|تنبيه',
    de: 'Hinweis|Tipp|Wichtig|Warnung|Vorsicht',
    en: 'Note|Tip|Important|Warning|Caution',
    es: 'Nota|Consejo|Importante|Advertencia|Precaución',
    fr: 'Remarque|Astuce|Important|Avertissement|Attention',
    it: 'Nota|Suggerimento|Importante|Avviso|Attenzione',
    ja: '注記|ヒント|重要|警告|注意',
    ko: '참고|팁|중요|경고|주의',
    nl: 'Opmerking|Tip|Belangrijk|Waarschuwing|Let op',
    pl: 'Uwaga|Wskazówka|Ważne|Ostrzeżenie|Przestroga',
    pt: 'Nota|Dica|Importante|Aviso|Cuidado',
    ru: 'Примечание|Совет|Важно|Предупреждение|Осторожно',
    tr: 'Not|İpucu|Önemli|Uyarı|Dikkat',
    uk: 'Примітка|Порада|Важливо|Попередження|Обережно',
    zh: '注|提示|重要|警告|注意',
  }),
);

/** A quotation that starts with `[!NOTE]` is an alert, with GitHub's classes. The rest of that line is its title. */
export function alerts(parser: MarkdownIt): void {
  parser.core.ruler.before('inline', 'alerts', (state) => {
    const quotes: Token[] = [];
    const { tokens } = state;
    state.tokens = tokens.flatMap((token, at) => {
      if (token.type === 'blockquote_close') token.tag = quotes.pop()?.tag ?? token.tag;
      if (token.type !== 'blockquote_open') return token;
      quotes.push(token);
      const [open, inline, close] = tokens.slice(at + 1, at + 4);
      const found = open?.type === 'paragraph_open' && MARKER.exec(inline?.content ?? '');
      if (!found || !inline || !close) return token;

      const kind = String(found[1]).toLowerCase();
      token.tag = 'div';
      token.attrJoin('class', `markdown-alert markdown-alert-${kind}`);
      inline.content = inline.content.slice(found[0].length);
      if (inline.content === '') open.hidden = close.hidden = true;
      return [token, ...titleParagraph(state, found[2]?.trim() || defaultTitle(kind, state.env.lang))];
    });
  });
}

/** Without a language there is no title. Search reads a body so, since the title is not the author's word. */
function defaultTitle(kind: string, lang: unknown): string {
  if (typeof lang !== 'string') return '';
  const titles = TITLES.get(lang.toLowerCase().split('-')[0] ?? '') ?? TITLES.get('en');
  return titles?.split('|')[KINDS.indexOf(kind)] ?? '';
}

function titleParagraph({ Token }: StateCore, content: string): Token[] {
  const open = new Token('paragraph_open', 'p', 1);
  open.attrSet('class', 'markdown-alert-title');
  const inline = Object.assign(new Token('inline', '', 0), { content, children: [] });
  return [open, inline, new Token('paragraph_close', 'p', -1)].map((token) => Object.assign(token, { block: true }));
}
