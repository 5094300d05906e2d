import type { Settings } from '../lookup/settings.js';
import type { UnrunShortcode } from '../markdown/compiled-body.js';
import { MAX_SHORTCODE_DEPTH } from '../markdown/shortcodes/body-shortcodes.js';
import { didYouMean } from '../text/nearest.js';
import type { Problem } from './findings.js';

/** Says why a shortcode is shown as text. `known` are the names that could be run. */
export function shortcodeProblem({ name, why }: UnrunShortcode, known: string[], settings: Settings): Problem {
  const reasons = {
    unknown: `it is unknown.${didYouMean(name, known) || ` Write templates/shortcodes/${name}${settings.templateSuffix}.`}`,
    'too deep': `it is nested more than ${MAX_SHORTCODE_DEPTH} deep.`,
    'never opened': 'its closing tag has no opening tag.',
  };
  return {
    severity: 'warning',
    code: why === 'unknown' ? 'unknown-shortcode' : 'misplaced-shortcode',
    message: `The shortcode "${name}" is shown as text, because ${reasons[why]}`,
  };
}
