import type { IOptions } from 'sanitize-html';
import { PageLookupError } from '../../errors.js';
import { libraries } from '../libraries.js';
import { ALLOWED, isAllowedAttribute, isAllowedElement } from './allow-list.js';

/** The parser takes longer for each element the deeper it lies. Browsers stop nesting at about this depth too. */
const MAX_DEPTH = 500;

const OPTIONS: IOptions = {
  allowedTags: [...ALLOWED.keys()],
  allowedAttributes: Object.fromEntries([...ALLOWED].map(([element, attributes]) => [element, [...attributes]])),
  selfClosing: ['br', 'col', 'hr', 'img', 'input', 'source', 'track', 'wbr'],
  nonTextTags: ['script', 'style', 'template', 'iframe', 'noembed', 'noframes', 'textarea', 'option'],
  // `isAllowedAttribute` judges URLs and styles, so that a link is treated alike with and without HTML beside it.
  allowedSchemesAppliedToAttributes: [],
  parseStyleAttributes: false,
  transformTags: {
    '*': (tagName, attribs) => ({
      tagName,
      attribs: Object.fromEntries(
        Object.entries(attribs).filter(([name, value]) => isAllowedAttribute(tagName, { name, value })),
      ),
    }),
  },
  exclusiveFilter: ({ tag, attribs }) => tag === 'input' && !isAllowedElement(tag, attribs.type),
};

/** Keeps only the elements and attributes on the allow-list. Comments go too, and every element is closed. */
export function sanitize(html: string): string {
  let depth = 0;
  const onOpenTag = (): void => {
    if (++depth <= MAX_DEPTH) return;
    const message = `The page's body nests HTML elements over ${MAX_DEPTH} deep. Close those that are left open.`;
    throw new PageLookupError('LIMIT_EXCEEDED', message);
  };
  return libraries.sanitizer()(html, { ...OPTIONS, onOpenTag, onCloseTag: () => depth-- });
}
