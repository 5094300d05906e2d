import { escapeHtml } from '../../template/escapes.js';
import { Html } from '../../template/marked-text.js';
import { diff, type Piece } from './diff.js';
import type { Field } from './field.js';

export interface Difference {
  readonly field: Pick<Field, 'label' | 'language' | 'choices'>;
  readonly before: string;
  readonly after: string;
}

/** Two versions side by side, for `comparison.tmpl`. */
export function comparison(leftHeading: string, rightHeading: string, differences: readonly Difference[]): object {
  const rows = differences.map(({ field: { label, language, choices }, before, after }) => {
    const shown = (value: string): string => choices?.find((choice) => choice.value === value)?.label ?? value;
    const pieces = diff(shown(before), shown(after));
    return {
      label,
      lang: language?.tag,
      dir: language?.textDirection ?? 'auto',
      left: marked(pieces, 'removed', 'del'),
      right: marked(pieces, 'added', 'ins'),
    };
  });
  return { leftHeading, rightHeading, rows };
}

function marked(pieces: readonly Piece[], own: Piece['kind'], tag: string): Html {
  const shown = pieces.filter(({ kind }) => kind === 'same' || kind === own);
  const html = shown.map(({ kind, text }) =>
    kind === own ? `<${tag}>${escapeHtml(text)}</${tag}>` : escapeHtml(text),
  );
  // Words that changed one after another are marked as one passage.
  return new Html(html.join('').replace(new RegExp(`</${tag}>( ?)<${tag}>`, 'g'), '$1'));
}
