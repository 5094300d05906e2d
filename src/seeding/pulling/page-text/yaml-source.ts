import { isAlias, isMap, isNode, isScalar, isSeq, parseDocument, YAMLMap, type YAMLSeq } from 'yaml';
import { CommaList } from './comma-list.js';
import type { FrontMatterValue } from './front-matter-value.js';
import { listNode, mapNode, type SourceNode } from './source-node.js';
import { YamlBlock } from './yaml-block.js';
import { isEmpty, replaceInBlock, replaceInFlow, type Slot, slotsOf } from './yaml-slot.js';
import { blockEntry, blockItem, flowEntry, flowValue } from './yaml-spelling.js';

type Replace = SourceNode['replace'];

/** YAML front matter as a tree that can be edited. Throws if it is not valid. */
export function readYamlSource(text: string): SourceNode {
  const { contents, errors } = parseDocument(text, { schema: 'failsafe', uniqueKeys: false, keepSourceTokens: true });
  if (errors[0]) throw errors[0];
  const top = isEmpty(contents) ? new YAMLMap() : contents;
  if (!isMap(top)) throw new Error('Front matter must consist of keys and values.');
  return new YamlSource(text).map(top, () => [], true);
}

class YamlSource {
  private readonly anchors = new Map<string, FrontMatterValue>();

  constructor(private readonly text: string) {}

  map(node: YAMLMap, replace: Replace, isTop = false): SourceNode {
    const { slots, layout, child } = this.open(node);
    const keys: string[] = [];
    const entries = new Map<string, SourceNode>();
    for (const [index, slot] of slots.entries()) {
      const key = String(this.node(slot.key, replace).value ?? '');
      keys.push(key);
      // A key with no colon is removed. The next step finds it missing, and adds it with its value.
      entries.set(key, slot.indicator ? child(slot) : { value: null, replace: () => layout.remove(index, 1) });
    }
    const spell = (key: string, value: FrontMatterValue): string =>
      layout instanceof YamlBlock ? blockEntry(key, value, layout.indent) : flowEntry(key, value);
    return mapNode(
      {
        entries,
        canBeEmpty: isTop || node.flow === true,
        add: (key, value) => layout.insert(slots.length, [spell(key, value)]),
        remove: (key) => layout.remove(keys.indexOf(key), 1),
      },
      replace,
    );
  }

  private list(node: YAMLSeq, replace: Replace): SourceNode {
    const { slots, layout, child } = this.open(node);
    const spell = (item: FrontMatterValue, model: Slot | undefined): string =>
      layout instanceof YamlBlock ? blockItem(item, layout.indent, model) : flowValue(item, model);
    return listNode(
      {
        items: slots.map(child),
        canHold: (items) => items.length > 0 || node.flow === true,
        insert: (index, items) =>
          layout.insert(
            index,
            items.map((item) => spell(item, slots[Math.max(index - 1, 0)])),
          ),
        remove: (index, count) => layout.remove(index, count),
      },
      replace,
    );
  }

  private open(node: YAMLMap | YAMLSeq): {
    slots: Slot[];
    layout: CommaList | YamlBlock;
    child(slot: Slot): SourceNode;
  } {
    const { text } = this;
    const slots = slotsOf(text, node);
    const layout = node.flow ? new CommaList(text, node.range?.[0] ?? 0, slots) : new YamlBlock(text, slots);
    const child = (slot: Slot): SourceNode =>
      this.node(slot.node, (value) =>
        layout instanceof YamlBlock ? replaceInBlock(text, layout, slot, value) : replaceInFlow(slot, value),
      );
    return { slots, layout, child };
  }

  private node(node: unknown, replace: Replace): SourceNode {
    if (isAlias(node))
      return { value: this.anchors.get(node.source) ?? null, broken: !this.anchors.has(node.source), replace };
    let read: SourceNode = { value: isScalar(node) && !isEmpty(node) ? (node.source ?? '') : null, replace };
    if (isSeq(node)) read = this.list(node, replace);
    // The map in `[key: value]` has no braces to put another key between, so it can only be replaced.
    if (isMap(node)) read = node.srcToken ? this.map(node, replace) : { value: this.pairInList(node), replace };
    if (isNode(node) && node.anchor) this.anchors.set(node.anchor, read.value);
    return read;
  }

  private pairInList({ items }: YAMLMap): FrontMatterValue {
    const read = (node: unknown): FrontMatterValue => this.node(node, () => []).value;
    return Object.fromEntries(items.map(({ key, value }) => [String(read(key)), read(value)]));
  }
}
