import { type Argument, type Expression, isPlainName } from '../parse/nodes.js';
import { Member } from '../render/member.js';
import { keyOf } from '../settings.js';
import type { FunctionBuilder } from './function-builder.js';
import { LOOP_CONTEXT } from './loop-context.js';
import type { Scope } from './scope.js';

/**
 * Says where code is being written: into which function, for which scope, and inside how many of that function's loops.
 */
export interface CodeContext {
  readonly fn: FunctionBuilder;
  readonly scope: Scope;
  readonly depth: number;
}

/** Returns the code that reads a tag's value. A parameter with the whole dotted name takes priority over the chain. */
export function valueCode(expression: Expression, context: CodeContext): string {
  const { fn, scope } = context;
  const whole = parameterCode(expression.text, context);
  if (isPlainName(expression)) return whole;
  const chain = expression.steps.reduce(
    (target, { name, args }) => {
      const member = fn.constant(new Member(name, scope.settings.caseSensitive));
      return fn.awaited(`${member}.of(${target}${argumentsCode(args, context)})`);
    },
    parameterCode(expression.head, context),
  );
  return `(values[${scope.declare(expression.text).slot}]===undefined?${chain}:${whole})`;
}

function argumentsCode(args: readonly Argument[], context: CodeContext): string {
  const codes = args.map((arg) => (typeof arg === 'object' ? valueCode(arg, context) : context.fn.constant(arg)));
  return codes.length > 0 ? `,[${codes.join()}]` : '';
}

function parameterCode(name: string, { fn, scope, depth }: CodeContext): string {
  const key = keyOf(name, scope.settings);
  const loopVariable = scope.isLoopContext(key) ? LOOP_CONTEXT.get(key) : undefined;
  return loopVariable
    ? loopVariable(`index${depth}`, `last${depth}`)
    : fn.awaited(`state.read(${scope.declare(key).slot})`);
}
