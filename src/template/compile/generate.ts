import { escapeHtml, escapeNothing } from '../escapes.js';
import { type Branch, type CustomNode, isPlainName, type LoopNode, type Node, type VarNode } from '../parse/nodes.js';
import { Loop } from '../render/loop.js';
import type { Run } from '../render/render-state.js';
import { tagPrinter } from '../render/tag-printer.js';
import { FunctionBuilder, type Generated } from './function-builder.js';
import type { Scope } from './scope.js';
import { type Level, valueCode } from './value-code.js';

const ITEMS_PER_PART = 500;

export function generateSync(nodes: readonly Node[], root: Scope): Generated<string> {
  return generate(root, false, (level) => blockCode(nodes, level));
}

/** The same code as `generateSync` makes, except that it awaits the values that are promises. */
export function generateAsync(nodes: readonly Node[], root: Scope): Generated<Promise<string>> {
  return generate(root, true, (level) => blockCode(nodes, level));
}

/** The code is written when the function is first called. */
function generate<Result>(scope: Scope, waits: boolean, write: (level: Level) => string): Generated<Result> {
  let generated: Generated<Result> | undefined;
  return (run, index, last) => {
    if (!generated) {
      const fn = new FunctionBuilder(waits);
      generated = fn.build<Result>(write({ fn, scope, depth: 0 }));
    }
    return generated(run, index, last);
  };
}

/** Code that calls a function of its own, for what no longer fits into this one. */
function partCode({ fn, scope, depth }: Level, write: (level: Level) => string): string {
  return `${fn.waits ? 'await ' : ''}${fn.constant(generate(scope, fn.waits, write))}(run,index${depth},last${depth})`;
}

/** Writes items one by one until the function is full, and the rest in groups. */
function fill<T>(items: readonly T[], { fn }: Level, one: (item: T) => string, group: (items: T[]) => string): string {
  let code = '';
  let done = 0;
  for (const item of items) {
    if (fn.isFull) break;
    code += one(item);
    done++;
  }
  for (; done < items.length; done += ITEMS_PER_PART) code += group(items.slice(done, done + ITEMS_PER_PART));
  return code;
}

function blockCode(nodes: readonly Node[], level: Level): string {
  return fill(
    nodes,
    level,
    (node) => nodeCode(node, level),
    (group) => `out+=${partCode(level, (inner) => blockCode(group, inner))};`,
  );
}

function nodeCode(node: Node, level: Level): string {
  switch (node.kind) {
    case 'text':
      return `out+=${level.fn.constant(node.text)};`;
    case 'var':
      return printCode(node, valueCode(node.expression, level), level);
    case 'custom':
      return printCode(node, customCode(node, level), level);
    case 'if':
      return `do{${branchesCode(node.branches, level)}${blockCode(node.otherwise, level)}}while(false);`;
    case 'loop':
      return loopCode(node, level);
  }
}

function printCode(node: VarNode | CustomNode, value: string, { fn, scope: { settings } }: Level): string {
  const chosen = node.escape ?? settings.defaultEscape;
  const escapeString = fn.constant(chosen);
  const printNumber = chosen === escapeHtml || chosen === escapeNothing ? 'x' : `${escapeString}(''+x)`;
  const printOther = fn.constant(tagPrinter(node, settings));
  return `${fn.at(node.site)};x=${value};
    out+=typeof x==='string'?${escapeString}(x):typeof x==='number'?${printNumber}:${printOther}(x,run);`;
}

function customCode({ tag, attributes, expression }: CustomNode, level: Level): string {
  const call = level.fn.constant((run: Run, value: unknown) => tag({ attributes, value, template: run.template }));
  return level.fn.settled(`${call}(run,${expression ? valueCode(expression, level) : 'undefined'})`);
}

/**
 * The branch that is taken ends in `break`: a long chain of "else if" would overflow the JavaScript parser's stack.
 * A group in a function of its own returns nothing if none of its branches is taken.
 */
function branchesCode(branches: readonly Branch[], level: Level): string {
  return fill(
    branches,
    level,
    ({ site, expression, negated, body }) =>
      `if(${level.fn.at(site)},${negated ? '!' : ''}isTrue(${valueCode(expression, level)})){${blockCode(body, level)}break}`,
    (group) => {
      const part = partCode(level, (inner) => `do{${branchesCode(group, inner)}return}while(false);`);
      return `if((x=${part})!==undefined){out+=x;break}`;
    },
  );
}

function loopCode({ site, expression, body }: LoopNode, level: Level): string {
  const { fn } = level;
  const scope = level.scope.bodyOf(expression.text);
  const depth = level.depth + 1;
  const names = ['rows', 'index', 'last', 'mark', 'plain', 'shape'];
  const [rows, index, last, mark, plain, shape] = names.map((name) => fn.variable(name, depth));
  const loop = fn.constant(new Loop(expression, scope));
  const at = fn.at(site);
  // A parameter named "a.b" holds rows of Perl's kind, like any plain loop's.
  const isPlain = isPlainName(expression) || `values[${level.scope.declare(expression.text).slot}]!==undefined`;
  return `${at};${plain}=${isPlain};x=${valueCode(expression, level)};${rows}=${plain}?${loop}.rows(x):itemsOf(x);
    for(${index}=0,${last}=${rows}.length-1,${mark}=run.mark,${shape}=undefined;${index}<=${last};${index}++){
    ${at};x=${fn.settled(`${rows}[${index}]`)};
    if(${plain})${shape}=${loop}.enterRow(run,x,${mark},${shape});else ${loop}.enterItem(run,x,${mark});
    ${blockCode(body, { fn, scope, depth })}}run.uncover(${mark});`;
}
