import {
  CaptureTag,
  CaseTag,
  type Context,
  defaultOperators,
  type FilterImplOptions,
  type Liquid,
  type LiquidOptions,
  toValue,
} from 'liquidjs';
import { Html, RequestText } from '../../template/marked-text.js';
import type { TemplateRequest } from '../engine.js';
import { scriptPrinter } from '../script-printer.js';
import type { Steps } from '../steps.js';

type Filter = Extract<FilterImplOptions, (...args: never[]) => unknown>;

/** What these give is escaped already. */
const ESCAPING = new Set(['escape', 'escape_once', 'xml_escape']);
/** These leave HTML as sound as it was. */
const TRIMMING = new Set(['strip', 'lstrip', 'rstrip', 'strip_newlines']);

/** `Html` and `RequestText` as the strings that LiquidJS compares and measures. */
export function unmarked<T>(value: T): T | string {
  return value instanceof Html || value instanceof RequestText ? value.text : value;
}

export function markedTextOptions({ escape: escaped }: TemplateRequest): LiquidOptions {
  const print = scriptPrinter(escaped);
  const operators = Object.entries(defaultOperators).map(([name, operate]) => [
    name,
    (...operands: unknown[]): unknown => Reflect.apply(operate, undefined, operands.map(unmarked)),
  ]);
  return { outputEscape: (value) => print(toValue(value)), operators: Object.fromEntries(operators) };
}

/** A plugin that keeps text from being escaped twice, and a visitor's text from not being escaped at all. */
export function respectMarkedText(this: Liquid): void {
  const print = scriptPrinter(true);
  for (const [name, filter] of Object.entries(this.filters)) {
    if (typeof filter === 'function') this.registerFilter(name, keepingMarks(name, filter));
  }
  this.registerFilter('raw', (value) => new Html(scriptPrinter(false)(toValue(value))));
  this.registerFilter('newline_to_br', (value) => new Html(print(toValue(value)).replace(/\r?\n/g, '<br />\n')));
  this.registerTag('capture', HtmlCapture);
  this.registerTag('case', UnmarkedCase);
}

function keepingMarks(name: string, filter: Filter): Filter {
  return function* (...given): Steps<unknown> {
    const [value] = given;
    const result: unknown = yield Reflect.apply(filter, this, given.map(unmarked));
    if (ESCAPING.has(name) || (value instanceof Html && TRIMMING.has(name))) return new Html(String(result));
    if (name === 'default') return given.find((one) => unmarked(one) === result) ?? result;
    return given.flat().some((one) => one instanceof RequestText) ? fromRequest(result) : result;
  };
}

function fromRequest(result: unknown): unknown {
  if (Array.isArray(result)) return result.map(fromRequest);
  return typeof result === 'string' ? new RequestText(result) : result;
}

class HtmlCapture extends CaptureTag {
  override *render(context: Context): Generator<unknown, void, string> {
    const text = yield this.liquid.renderer.renderTemplates(this.templates, context);
    Reflect.set(context.bottom(), this.variable, new Html(text));
  }
}

class UnmarkedCase extends CaseTag {
  constructor(...args: ConstructorParameters<typeof CaseTag>) {
    super(...args);
    const evaluate = this.value.value.bind(this.value);
    this.value.value = function* (...given): Steps<unknown> {
      return unmarked(yield evaluate(...given));
    };
  }
}
