import { parse } from 'smol-toml';
import { scanToml, type TomlPair, type TomlPath, type TomlValue } from '../../files/pages/toml-spans.js';
import type { Splice } from '../splice.js';
import { CommaList } from './comma-list.js';
import { type FrontMatterValue, isMap } from './front-matter-value.js';
import { listNode, mapNode, type SourceNode } from './source-node.js';
import { startsWith, TomlSections } from './toml-sections.js';
import { tomlKey, tomlValue } from './toml-spelling.js';

/** A header, or a pair with its value. */
type Statement = { readonly path: TomlPath; readonly value?: TomlValue };

/** What holds the statements of a table: the document's sections, or the braces of an inline table. */
type Scope = Pick<TomlSections, 'add' | 'remove'> & Partial<Pick<TomlSections, 'insertTables'>>;

/** TOML front matter as a tree that can be edited. Throws if it is not valid. */
export function readTomlSource(text: string): SourceNode {
  parse(text);
  const sections = scanToml(text);
  const statements = sections.flatMap((section) => [section, ...section.pairs]);
  return tableNode(text, [], statements, new TomlSections(text, sections));
}

/** The table, or array of tables, that these statements make at `path`. */
function tableNode(text: string, path: TomlPath, statements: readonly Statement[], scope: Scope): SourceNode {
  const groups = new Map<string | number, Statement[]>();
  for (const statement of statements) {
    const key = statement.path[path.length];
    if (key !== undefined && !groups.get(key)?.push(statement)) groups.set(key, [statement]);
  }
  const entries = new Map<string, SourceNode>();
  for (const [key, group] of groups) {
    const value = group.find((statement) => statement.path.length === path.length + 1)?.value;
    entries.set(String(key), value ? valueNode(text, value) : tableNode(text, [...path, key], group, scope));
  }
  // A table that must become something else is removed. The next step finds its key missing, and adds it.
  const replace = (): Splice[] => scope.remove(path);
  if (groups.has(0)) {
    return listNode(
      {
        items: [...entries.values()],
        canHold: (items) => items.length > 0 && items.every(isMap),
        insert: (index, items) => scope.insertTables?.(path, index, items.filter(isMap)) ?? [],
        remove: (index, count) =>
          [...groups.keys()].slice(index, index + count).flatMap((key) => scope.remove([...path, key])),
      },
      replace,
    );
  }
  return mapNode(
    {
      entries,
      canBeEmpty: true,
      add: (key, value) => scope.add(path, key, value),
      remove: (key) => scope.remove([...path, key]),
    },
    replace,
  );
}

function valueNode(text: string, value: TomlValue): SourceNode {
  const { start, end } = value;
  const source = text.slice(start, end);
  const replace = (wanted: FrontMatterValue): Splice[] => [{ start, end, text: tomlValue(wanted, source) }];
  if (value.kind === 'inline-table') {
    return { ...tableNode(text, value.path, value.pairs, inlineScope(text, value, value.pairs)), replace };
  }
  if (value.kind !== 'array')
    return { value: value.kind === 'bare' ? source : String(parse(`key = ${source}`).key), replace };
  const commas = new CommaList(text, start, value.items);
  return listNode(
    {
      items: value.items.map((item) => valueNode(text, item)),
      canHold: () => true,
      insert(index, items) {
        const neighbour = value.items[Math.max(index - 1, 0)];
        const model = neighbour && text.slice(neighbour.start, neighbour.end);
        return commas.insert(
          index,
          items.map((item) => tomlValue(item, model)),
        );
      },
      remove: (index, count) => commas.remove(index, count),
    },
    replace,
  );
}

function inlineScope(text: string, table: TomlValue, pairs: readonly TomlPair[]): Scope {
  const commas = new CommaList(text, table.start, pairs);
  return {
    add: (path, key, value) =>
      commas.insert(pairs.length, [`${tomlKey([...path.slice(table.path.length), key])} = ${tomlValue(value)}`]),
    // Dotted keys can put several pairs below one path. Each step removes one of them.
    remove: (path) =>
      commas.remove(
        pairs.findIndex((pair) => startsWith(pair.path, path)),
        1,
      ),
  };
}
