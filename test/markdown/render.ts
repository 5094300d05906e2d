import { Markdown } from '../../src/markdown/markdown.js';
import { markdownConfig } from '../../src/markdown/markdown-config.js';

/** Compiles a body on which every shortcode but `nosuch` is known. */
export function compile(source, { lang = 'en', ...config } = {}) {
  return new Markdown(markdownConfig.parse(config)).compile(source, { lang, isShortcode: (name) => name !== 'nosuch' });
}

/** A body's HTML on one line. A shortcode shows as `«name arguments|inner»`, and the site lives at the root. */
export function render(source, config = {}) {
  return show(compile(source, config).parts).replace(/>\n|\n(?=<)|\n$/g, (found) => found.trim());
}

function show(parts) {
  const shown = parts.map((part) => {
    if (typeof part === 'string') return part;
    if (part.kind === 'base' || part.kind === 'image') return '';
    if (part.kind === 'file') return part.written;
    if (part.kind === 'attribute') return `${part.name}="${show(part.value)}"`;
    const named = Object.keys(part.named).map((name) => `${name}=${part.named[name]}`);
    return `«${[part.name, ...part.positional, ...named].join(',')}${part.inner.length ? `|${show(part.inner)}` : ''}»`;
  });
  return shown.join('');
}
