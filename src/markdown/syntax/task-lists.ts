import type { MarkdownIt } from 'markdown-it';

const BOX = /^\[([ xX])\][ \t]+/;

/** A list item that starts with `[ ]` or `[x]` gets a checkbox. */
export function taskLists(parser: MarkdownIt): void {
  parser.core.ruler.after('inline', 'task_lists', ({ tokens, Token }) => {
    for (const [at, item] of tokens.entries()) {
      if (item.type !== 'list_item_open' || tokens[at + 1]?.type !== 'paragraph_open') continue;
      const { content = '', children } = tokens[at + 2] ?? {};
      const [typed, mark] = BOX.exec(content) ?? [];
      const first = children?.[0];
      if (!typed || first?.type !== 'text') continue;
      first.content = ` ${first.content.slice(typed.length)}`;
      const box = new Token('checkbox', 'input', 0);
      box.attrSet('type', 'checkbox');
      box.attrSet('disabled', '');
      if (mark !== ' ') box.attrSet('checked', '');
      children?.unshift(box);
      item.attrJoin('class', 'task-list-item');
    }
  });
}
