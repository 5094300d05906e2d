import { type CST, isCollection, isNode, isPair, isScalar, isSeq, type YAMLMap, type YAMLSeq } from 'yaml';
import { matchAt, nextLine, type Span, type Splice } from '../splice.js';
import type { FrontMatterValue } from './front-matter-value.js';
import type { YamlBlock } from './yaml-block.js';
import { blockValue, flowValue, type Model } from './yaml-spelling.js';

/** One item of a YAML list or map, from its dash or key to the last character of its value. */
export interface Slot extends Span, Model {
  readonly key?: unknown;
  /** The `-` or `:` before the value. An item between brackets has none. */
  readonly indicator: CST.SourceToken | undefined;
  /** Where the value starts, after its anchor and tag. */
  readonly valueStart: number;
}

const LEADS_ITEM = ['seq-item-ind', 'explicit-key-ind', 'anchor', 'tag'];

export function slotsOf(text: string, collection: YAMLMap | YAMLSeq): Slot[] {
  const token = collection.srcToken;
  const listed: readonly CST.CollectionItem[] = token && 'items' in token ? token.items : [];
  const tokens = listed.filter(({ start, key, sep, value }) => key || sep || value || start.some(leadsItem));
  return collection.items.map((item: unknown, index) => {
    const { start: before = [], sep = [] } = tokens[index] ?? {};
    const [key, node] = isPair(item) ? [item.key, item.value] : [undefined, item];
    const indicator = isSeq(collection)
      ? before.find(({ type }) => type === 'seq-item-ind')
      : sep.find(({ type }) => type === 'map-value-ind');
    const start = before.find(leadsItem)?.offset ?? startOf(key ?? node);
    if (isEmpty(node)) {
      const last = [...before, ...sep].findLast((part) => part === indicator || leadsItem(part));
      const end = Math.max(last ? last.offset + last.source.length : 0, endOf(text, key));
      return { start, end, key, node, indicator, valueStart: end, source: '' };
    }
    const [valueStart, end] = [startOf(node), endOf(text, node)];
    return { start, end, key, node, indicator, valueStart, source: text.slice(valueStart, end) };
  });
}

export function isEmpty(node: unknown): boolean {
  return !node || (isScalar(node) && node.type === 'PLAIN' && !node.value);
}

export function replaceInFlow(slot: Slot, value: FrontMatterValue): Splice[] {
  const { indicator, end } = slot;
  if (keepsAnchor(slot, value)) return [{ start: slot.valueStart, end, text: flowValue(value, slot) }];
  if (!indicator) return [{ start: slot.start, end, text: flowValue(value, slot) }];
  return [{ start: indicator.offset + 1, end, text: ` ${value === null ? '' : flowValue(value, slot)}` }];
}

/** The comment at the end of the value's line stays, on the first line if the new value has several. */
export function replaceInBlock(text: string, block: YamlBlock, slot: Slot, value: FrontMatterValue): Splice[] {
  const { node, indicator, valueStart } = slot;
  const afterIndicator = (indicator?.offset ?? 0) + 1;
  const lineEnd = nextLine(text, slot.end) - 1;
  const isBlockScalar = isScalar(node) && node.type?.startsWith('BLOCK');
  let comment = text.slice(slot.end, lineEnd);
  if (isBlockScalar) comment = matchAt(text, valueStart, /[^\n]*/y).replace(/^\S+/, '');
  if (isCollection(node) && !node.flow) comment = matchAt(text, afterIndicator, / +#[^\n]*/y);

  let spelled = blockValue(value, block.indent, indicator?.source === '-' ? '-' : ':', slot);
  // A block of text would swallow a comment that is indented below it.
  const hasCommentBelow = block.endOf(slot) > lineEnd + 1;
  if (hasCommentBelow && !isBlockScalar && /[|>]-?\n/.test(spelled)) spelled = ` ${flowValue(value)}`;
  const opensBlock = spelled.includes('\n') && (typeof value === 'object' || /^ [|>]/.test(spelled));
  const replacement = opensBlock ? spelled.replace('\n', () => `${comment}\n`) : spelled + comment;
  if (keepsAnchor(slot, value)) return [{ start: valueStart, end: lineEnd, text: replacement.slice(1) }];
  return [{ start: afterIndicator, end: lineEnd, text: replacement }];
}

/** A scalar that replaces a scalar keeps all that stands before it: blanks, an anchor and a tag. */
function keepsAnchor({ node }: Slot, value: FrontMatterValue): boolean {
  return isScalar(node) && !isEmpty(node) && typeof value !== 'object';
}

function leadsItem({ type }: CST.SourceToken): boolean {
  return LEADS_ITEM.includes(type);
}

function startOf(node: unknown): number {
  return (isNode(node) && node.range?.[0]) || 0;
}

/** The ranges of blocks include the comments and blank lines after them, which this end does not. */
function endOf(text: string, node: unknown): number {
  if (isCollection(node) && !node.flow) return slotsOf(text, node).at(-1)?.end ?? 0;
  if (!isNode(node) || !node.range || isEmpty(node)) return 0;
  const [start, end] = node.range;
  const source = text.slice(start, end);
  const keepsBlankLines = /^[|>]\d?\+/.test(source);
  return start + source.replace(keepsBlankLines ? /\n$/ : /\n+$/, '').length;
}
