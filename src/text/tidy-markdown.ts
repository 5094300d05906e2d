/**
 * Drops the blank lines around Markdown and makes every line end in "\n". Neither changes its meaning, so seed files
 * and the editor both store it this way, and the same text compares as equal wherever it comes from.
 */
export function tidyMarkdown(markdown: string): string {
  const text = markdown.replace(/\r\n?/g, '\n');
  const start = text.lastIndexOf('\n', text.search(/[^ \t\n]/)) + 1;
  let end = text.length;
  while (end > start && ' \t\n'.includes(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}
