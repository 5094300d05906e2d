import { createRequire } from 'node:module';
import type { MarkdownIt } from 'markdown-it';

type Plugin = (parser: MarkdownIt) => void;

const require = createRequire(import.meta.url);

function onFirstUse<Library>(name: string): () => Library {
  let library: Library | undefined;
  return () => {
    library ??= require(name) as Library;
    return library;
  };
}

/** Each library loads when a body first needs it. They are required, not imported, so that rendering is synchronous. */
export const libraries = {
  markdownIt: onFirstUse<typeof import('markdown-it').default>('markdown-it'),
  cjkEmphasis: onFirstUse<{ default: Plugin }>('markdown-it-cjk-friendly'),
  definitionLists: onFirstUse<Plugin>('markdown-it-deflist'),
  footnotes: onFirstUse<Plugin>('markdown-it-footnote'),
  slugger: onFirstUse<typeof import('github-slugger')>('github-slugger'),
  highlighter: onFirstUse<typeof import('highlight.js').default>('highlight.js'),
  htmlParser: onFirstUse<typeof import('htmlparser2')>('htmlparser2'),
  sanitizer: onFirstUse<typeof import('sanitize-html')>('sanitize-html'),
};
