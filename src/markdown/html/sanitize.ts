import type { IOptions } from 'sanitize-html';
import { libraries } from '../libraries.js';
import { ALLOWED, isAllowedAttribute, isAllowedElement } from './allow-list.js';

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
  return libraries.sanitizer()(html, OPTIONS);
}
