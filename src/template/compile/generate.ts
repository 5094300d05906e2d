import { escapeHtml, escapeNothing } from '../escapes.js';
import { type Branch, type CustomNode, isPlainName, type LoopNode, type Node, type VarNode } from '../parse/nodes.js';
import { Loop } from '../render/loop.js';
import type { RenderState } from '../render/render-state.js';
import { tagPrinter } from '../render/tag-printer.js';
import { FunctionBuilder, type Generated } from './function-builder.js';
import type { Scope } from './scope.js';
import { type CodeContext, valueCode } from './value-code.js';

const ITEMS_PER_GROUP = 500;

export function generateSync(nodes: readonly Node[], root: Scope): Generated<string> {
  return generate(root, false, (context) => blockCode(nodes, context));
}

/** Generates the same code as `generateSync`, except that it awaits the values that are promises. */
export function generateAsync(nodes: readonly Node[], root: Scope): Generated<Promise<string>> {
  return generate(root, true, (context) => blockCode(nodes, context));
}

/** Returns a function whose code is generated on its first call. */
function generate<Result>(scope: Scope, isAsync: boolean, write: (context: CodeContext) => string): Generated<Result> {
  let generated: Generated<Result> | undefined;
  return (state, index, last) => {
    if (!generated) {
      const fn = new FunctionBuilder(isAsync);
      generated = fn.build<Result>(write({ fn, scope, depth: 0 }));
    }
    return generated(state, index, last);
  };
}

/** Returns a call to a separate function, which holds the code that no longer fits into the current one. */
function separateFunctionCode({ fn, scope, depth }: CodeContext, write: (context: CodeContext) => string): string {
  return `${fn.isAsync ? 'await ' : ''}${fn.constant(generate(scope, fn.isAsync, write))}(state,index${depth},last${depth})`;
}

/** Writes the code for one item after another until the function is full, and for the remaining items in groups. */
function splitWhenFull<T>(
  items: readonly T[],
  { fn }: CodeContext,
  one: (item: T) => string,
  group: (items: T[]) => string,
): string {
  let code = '';
  let done = 0;
  for (const item of items) {
    if (fn.isFull) break;
    code += one(item);
    done++;
  }
  for (; done < items.length; done += ITEMS_PER_GROUP) code += group(items.slice(done, done + ITEMS_PER_GROUP));
  return code;
}

function blockCode(nodes: readonly Node[], context: CodeContext): string {
  return splitWhenFull(
    nodes,
    context,
    (node) => nodeCode(node, context),
    (group) => `out+=${separateFunctionCode(context, (inner) => blockCode(group, inner))};`,
  );
}

function nodeCode(node: Node, context: CodeContext): string {
  switch (node.kind) {
    case 'text':
      return `out+=${context.fn.constant(node.text)};`;
    case 'var':
      return printCode(node, valueCode(node.expression, context), context);
    case 'custom':
      return printCode(node, customCode(node, context), context);
    case 'if':
      return `do{${branchesCode(node.branches, context)}${blockCode(node.otherwise, context)}}while(false);`;
    case 'loop':
      return loopCode(node, context);
  }
}

function printCode(node: VarNode | CustomNode, value: string, { fn, scope: { settings } }: CodeContext): string {
  const chosen = node.escape ?? settings.defaultEscape;
  const escapeString = fn.constant(chosen);
  const printNumber = chosen === escapeHtml || chosen === escapeNothing ? 'x' : `${escapeString}(''+x)`;
  const printOther = fn.constant(tagPrinter(node, settings));
  return `${fn.at(node.location)};x=${value};
    out+=typeof x==='string'?${escapeString}(x):typeof x==='number'?${printNumber}:${printOther}(x,state);`;
}

function customCode({ tag, attributes, expression }: CustomNode, context: CodeContext): string {
  const call = context.fn.constant((state: RenderState, value: unknown) =>
    tag({ attributes, value, template: state.template }),
  );
  return context.fn.awaited(`${call}(state,${expression ? valueCode(expression, context) : 'undefined'})`);
}

/**
 * Each branch ends in `break`, because a long chain of "else if" would overflow the JavaScript parser's stack. A group
 * of branches in a separate function returns `undefined` if none of them is taken.
 */
function branchesCode(branches: readonly Branch[], context: CodeContext): string {
  return splitWhenFull(
    branches,
    context,
    ({ location, expression, negated, body }) =>
      `if(${context.fn.at(location)},${negated ? '!' : ''}isTrue(${valueCode(expression, context)})){${blockCode(body, context)}break}`,
    (group) => {
      const part = separateFunctionCode(context, (inner) => `do{${branchesCode(group, inner)}return}while(false);`);
      return `if((x=${part})!==undefined){out+=x;break}`;
    },
  );
}

function loopCode({ location, expression, body }: LoopNode, context: CodeContext): string {
  const { fn } = context;
  const scope = context.scope.bodyOf(expression.text);
  const depth = context.depth + 1;
  const names = ['rows', 'index', 'last', 'checkpoint', 'plain', 'shape'];
  const [rows, index, last, checkpoint, plain, shape] = names.map((name) => fn.variable(name, depth));
  const loop = fn.constant(new Loop(expression, scope));
  const at = fn.at(location);
  // If a parameter has the whole dotted name, such as "a.b", its rows are treated like those of a plain loop.
  const isPlain = isPlainName(expression) || `values[${context.scope.declare(expression.text).slot}]!==undefined`;
  return `${at};${plain}=${isPlain};x=${valueCode(expression, context)};${rows}=${plain}?${loop}.rows(x):itemsOf(x);
    for(${index}=0,${last}=${rows}.length-1,${checkpoint}=state.checkpoint,${shape}=undefined;${index}<=${last};${index}++){
    ${at};x=${fn.awaited(`${rows}[${index}]`)};
    if(${plain})${shape}=${loop}.enterRow(state,x,${checkpoint},${shape});else ${loop}.enterItem(state,x,${checkpoint});
    ${blockCode(body, { fn, scope, depth })}}state.restore(${checkpoint});`;
}
