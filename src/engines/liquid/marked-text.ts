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

/** The output of these filters is already escaped. */
const ESCAPING_FILTERS = new Set(['escape', 'escape_once', 'xml_escape']);
/** These filters only remove whitespace, so valid HTML stays valid. */
const TRIMMING_FILTERS = new Set(['strip', 'lstrip', 'rstrip', 'strip_newlines']);

/** Unwraps `Html` and `RequestText` into plain strings, which LiquidJS can compare and measure. */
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

/** This LiquidJS plugin makes sure that HTML is not escaped twice, and that a visitor's text is always escaped. */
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

/**
 * Wraps a filter so that it receives plain strings, and its result is marked as `Html` or `RequestText` where needed.
 */
function keepingMarks(name: string, filter: Filter): Filter {
  return function* (...given): Steps<unknown> {
    const [value] = given;
    const result: unknown = yield Reflect.apply(filter, this, given.map(unmarked));
    if (ESCAPING_FILTERS.has(name) || (value instanceof Html && TRIMMING_FILTERS.has(name))) {
      return new Html(String(result));
    }
    if (name === 'default') return given.find((one) => unmarked(one) === result) ?? result;
    return given.flat().some((one) => one instanceof RequestText) ? asRequestText(result) : result;
  };
}

function asRequestText(result: unknown): unknown {
  if (Array.isArray(result)) return result.map(asRequestText);
  return typeof result === 'string' ? new RequestText(result) : result;
}

/** A `capture` holds output that is already escaped, so this version stores it as `Html`. */
class HtmlCapture extends CaptureTag {
  override *render(context: Context): Generator<unknown, void, string> {
    const text = yield this.liquid.renderer.renderTemplates(this.templates, context);
    Reflect.set(context.bottom(), this.variable, new Html(text));
  }
}

/** This version of `case` compares marked text as a plain string. */
class UnmarkedCase extends CaseTag {
  constructor(...args: ConstructorParameters<typeof CaseTag>) {
    super(...args);
    const evaluate = this.value.value.bind(this.value);
    this.value.value = function* (...given): Steps<unknown> {
      return unmarked(yield evaluate(...given));
    };
  }
}
