import { Member } from '../member.js';
import {
  type Argument,
  type CustomNode,
  type Expression,
  type IfNode,
  isPlainName,
  type LoopNode,
  type Node,
  type VarNode,
} from '../parse/nodes.js';
import { keyOf } from '../settings.js';
import { blame, type Site } from '../source/site.js';
import { isTrue, itemsOf, refusePromise } from '../values.js';
import { Loop } from './loop.js';
import { LOOP_CONTEXT } from './loop-context.js';
import type { Run } from './run.js';
import { Scope } from './scope.js';
import { tagPrinter } from './tag-printer.js';

export function generateSync(nodes: readonly Node[], root: Scope): (run: Run) => string {
  return new Generator(false).link(nodes, root);
}

/** The same code as `generateSync` makes, except that it awaits the values that are promises. */
export function generateAsync(nodes: readonly Node[], root: Scope): (run: Run) => Promise<string> {
  return new Generator(true).link(nodes, root);
}

/** Where a node stands: in which scope, and inside how many loops. */
interface Level {
  readonly scope: Scope;
  readonly depth: number;
}

/**
 * Writes one JavaScript function. Nothing from the template is written into its code: text, names and arguments are
 * constants that the code refers to by number. In it `out` is the output, `at` the tag being run and `x` a scratch value.
 */
class Generator {
  readonly #constants: unknown[] = [];
  readonly #sites: Site[] = [];
  #deepest = 0;

  constructor(private readonly waits: boolean) {}

  link<Result>(nodes: readonly Node[], root: Scope): (run: Run) => Result {
    const body = this.#block(nodes, { scope: root, depth: 0 });
    // Loops of one depth share their variables, so that the stack frame stays small however many there are.
    const locals = Array.from({ length: this.#deepest }, (_, d) => `,rows${d},i${d},last${d},mark${d},plain${d}`);
    const code = `'use strict';return ${this.waits ? 'async ' : ''}function template(run){
      const values=run.values;let out='',at=0,x${locals.join('')};
      try{${body}}catch(error){throw fail(at,error)}
      return run.finish(out)}`;
    const sites = this.#sites;
    const fail = (at: number, error: unknown): unknown => (sites[at] ? blame(sites[at], error) : error);
    const runtime = { k: Object.freeze(this.#constants), isTrue, itemsOf, now: refusePromise, fail };
    return new Function(...Object.keys(runtime), code)(...Object.values(runtime));
  }

  #block(nodes: readonly Node[], level: Level): string {
    return nodes.map((node) => this.#node(node, level)).join('\n');
  }

  #node(node: Node, level: Level): string {
    switch (node.kind) {
      case 'text':
        return `out+=${this.#constant(node.text)};`;
      case 'var':
        return this.#print(node, this.#value(node.expression, level), level);
      case 'custom':
        return this.#print(node, this.#call(node, level), level);
      case 'if':
        return this.#if(node, level);
      case 'loop':
        return this.#loop(node, level);
    }
  }

  #print(node: VarNode | CustomNode, value: string, { scope: { settings } }: Level): string {
    const escapeString = this.#constant(node.escape ?? settings.defaultEscape);
    const printOther = this.#constant(tagPrinter(node, settings));
    return `${this.#at(node.site)};x=${value};out+=typeof x==='string'?${escapeString}(x):${printOther}(x,run);`;
  }

  #call({ tag, attributes, expression }: CustomNode, level: Level): string {
    const call = (value: unknown, run: Run): unknown => tag({ attributes, value, template: run.template });
    return this.#settled(`${this.#constant(call)}(${expression ? this.#value(expression, level) : 'undefined'},run)`);
  }

  /** Branches follow one another, since a long chain of "else if" would overflow the JavaScript parser's stack. */
  #if({ branches, otherwise }: IfNode, level: Level): string {
    const tests = branches.map(({ site, expression, negated, body }) => {
      const test = `${this.#at(site)},${negated ? '!' : ''}isTrue(${this.#value(expression, level)})`;
      return `if(${test}){${this.#block(body, level)}break}`;
    });
    return `do{${tests.join('\n')}${this.#block(otherwise, level)}}while(false);`;
  }

  #loop({ site, expression, body }: LoopNode, level: Level): string {
    const { slot, body: scope = new Scope(level.scope.settings) } = level.scope.declare(expression.text);
    const d = level.depth;
    this.#deepest = Math.max(this.#deepest, d + 1);
    const loop = this.#constant(new Loop(expression, scope));
    const at = this.#at(site);
    const plain = isPlainName(expression) ? 'true' : `values[${slot}]!=null`;
    return `${at};plain${d}=${plain};x=${this.#value(expression, level)};rows${d}=plain${d}?${loop}.rows(x):itemsOf(x);
      for(i${d}=0,last${d}=rows${d}.length-1,mark${d}=run.mark;i${d}<=last${d};i${d}++){
      ${at};x=${this.#settled(`rows${d}[i${d}]`)};plain${d}?${loop}.enterRow(run,x):${loop}.enterItem(run,x);
      ${this.#block(body, { scope, depth: d + 1 })}run.uncover(mark${d})}`;
  }

  #value(expression: Expression, level: Level): string {
    const whole = this.#parameter(expression.text, level);
    if (isPlainName(expression)) return whole;
    const chain = expression.steps.reduce(
      (target, { name, args }) => {
        const member = this.#constant(new Member(name, level.scope.settings.caseSensitive));
        return this.#settled(`${member}.of(${target}${args.length > 0 ? `,${this.#arguments(args, level)}` : ''})`);
      },
      this.#parameter(expression.head, level),
    );
    return `(values[${level.scope.declare(expression.text).slot}]==null?${chain}:${whole})`;
  }

  #arguments(args: readonly Argument[], level: Level): string {
    return `[${args.map((arg) => (typeof arg === 'object' ? this.#value(arg, level) : this.#constant(arg))).join()}]`;
  }

  #parameter(name: string, { scope, depth }: Level): string {
    const key = keyOf(name, scope.settings);
    const context = scope.isLoopContext(key) ? LOOP_CONTEXT.get(key) : undefined;
    if (context) return context(`i${depth - 1}`, `last${depth - 1}`);
    return this.#settled(`run.read(${scope.declare(key).slot})`);
  }

  #settled(code: string): string {
    return this.waits ? `((x=${code})instanceof Promise?await x:x)` : `now(${code})`;
  }

  #at(site: Site): string {
    return `at=${this.#sites.push(site) - 1}`;
  }

  #constant(value: unknown): string {
    return `k[${this.#constants.push(value) - 1}]`;
  }
}
