import { PageLookupError } from '../../errors.js';
import { Html, RequestText } from '../../template/marked-text.js';
import { textOf } from '../../template/render/printer.js';
import { locateError } from '../../template/source/location.js';
import { describeValue, isList, itemsOf } from '../../template/values.js';
import type { Values } from '../driver-for.js';
import type { Steps } from '../steps.js';
import type { Condition, DirectiveNode, Node, Reference } from './nodes.js';
import type { Parser } from './parser.js';

type NodeOf<Kind> = Extract<DirectiveNode, { kind: Kind }>;

/** Renders an ezt template once. */
export class Renderer {
  #text = '';
  readonly #loops: { readonly items: readonly unknown[]; index: number }[] = [];
  readonly #included = new Map<DirectiveNode, Map<string, Node[]>>();
  #parser: Parser | undefined;

  /** `newParser` creates the parser for includes whose file name comes from a value. */
  constructor(
    private readonly values: Values,
    private readonly newParser: () => Parser,
  ) {}

  *render(nodes: readonly Node[]): Steps<string> {
    for (const node of nodes) {
      if (typeof node === 'string') {
        this.#text += node;
        continue;
      }
      try {
        if (node.kind === 'print') yield* this.#print(node);
        else if (node.kind === 'for') yield* this.#repeat(node);
        else if (node.kind === 'include') yield* this.#include(node);
        else yield* this.render((yield* this.#test(node.condition)) ? node.body : node.otherwise);
      } catch (error) {
        throw locateError(node.location, error);
      }
    }
    return this.#text;
  }

  *#print({ value: reference, args, print }: NodeOf<'print'>): Steps<void> {
    const value = yield* this.#printable(reference);
    if (args.length === 0) {
      this.#text += print(value);
      return;
    }
    // The text around the placeholders keeps the format string's marking, so it is escaped as the whole string would
    // be.
    const withSameMarking = (text: string): unknown =>
      value instanceof Html ? new Html(text) : value instanceof RequestText ? new RequestText(text) : text;
    for (const [at, piece] of textOf(value)
      .split(/%(%|\d+)/)
      .entries()) {
      if (at % 2 === 0 || piece === '%') {
        this.#text += print(withSameMarking(piece));
      } else {
        const arg = args[Number(piece)];
        this.#text += print(arg === undefined ? '<undef>' : yield* this.#printable(arg));
      }
    }
  }

  *#repeat({ list, body }: NodeOf<'for'>): Steps<void> {
    const value = yield* this.#valueOf(list);
    if (isText(value) && hasValue(value)) {
      throw new PageLookupError('TEMPLATE_PARAM', `[for] needs a list, not ${describeValue(String(value))}.`);
    }
    const loop = { items: isText(value) ? [] : itemsOf(value), index: 0 };
    this.#loops.push(loop);
    for (; loop.index < loop.items.length; loop.index++) yield* this.render(body);
    this.#loops.pop();
  }

  *#include(node: NodeOf<'include'>): Steps<void> {
    const value = yield* this.#valueOf(node.file);
    if (value instanceof RequestText) {
      throw new PageLookupError(
        'TEMPLATE_FORBIDDEN',
        'Text from a request cannot name a file. Choose the file with [is].',
      );
    }
    const name = textOf(value);
    if (name === '') return;
    const byName = this.#included.get(node) ?? new Map<string, Node[]>();
    this.#parser ??= this.newParser();
    const nodes = byName.get(name) ?? this.#parser.parse(name, node.scope, node.location);
    this.#included.set(node, byName.set(name, nodes));
    yield* this.render(nodes);
  }

  *#test(condition: Condition): Steps<boolean> {
    if (condition.kind === 'if-index') {
      const loop = this.#loops[condition.loop];
      return loop !== undefined && condition.matches(loop.index, loop.items.length);
    }
    if (condition.kind === 'is') {
      const left = textOf(yield* this.#valueOf(condition.left));
      return left.toLowerCase() === textOf(yield* this.#valueOf(condition.right)).toLowerCase();
    }
    for (const reference of condition.values) if (hasValue(yield* this.#valueOf(reference))) return true;
    return false;
  }

  /** A constant is part of the template's own text, so it counts as HTML. */
  *#printable(reference: Reference): Steps<unknown> {
    return typeof reference === 'string' ? new Html(reference) : yield* this.#valueOf(reference);
  }

  *#valueOf(reference: Reference): Steps<unknown> {
    if (typeof reference !== 'object') return reference;
    const loop = reference.loop === undefined ? undefined : this.#loops[reference.loop];
    let value = loop ? loop.items[loop.index] : this.values;
    if (value instanceof Promise) value = yield value;
    for (const step of reference.steps) {
      const args: unknown[] = [];
      for (const arg of step.args) args.push(yield* this.#valueOf(arg));
      value = step.member.of(value, args);
      if (value instanceof Promise) value = yield value;
    }
    return value;
  }
}

function isText(value: unknown): boolean {
  return ['string', 'number'].includes(typeof value) || value instanceof Html || value instanceof RequestText;
}

/** The test of `[if-any]`. As in Python's ezt, 0 counts as a value. */
function hasValue(value: unknown): boolean {
  if (isList(value)) return itemsOf(value).length > 0;
  return isText(value) ? String(value) !== '' : Boolean(value);
}
