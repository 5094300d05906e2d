import { type Argument, type Expression, isPlainName } from '../parse/nodes.js';
import { Member } from '../render/member.js';
import { keyOf } from '../settings.js';
import type { FunctionBuilder } from './function-builder.js';
import { LOOP_CONTEXT } from './loop-context.js';
import type { Scope } from './scope.js';

/** Where code is being written: into which function, for which scope, and inside how many of that function's loops. */
export interface Level {
  readonly fn: FunctionBuilder;
  readonly scope: Scope;
  readonly depth: number;
}

/** Code for the value that a tag names. */
export function valueCode(expression: Expression, level: Level): string {
  const { fn, scope } = level;
  const whole = parameterCode(expression.text, level);
  if (isPlainName(expression)) return whole;
  const chain = expression.steps.reduce(
    (target, { name, args }) => {
      const member = fn.constant(new Member(name, scope.settings.caseSensitive));
      return fn.settled(`${member}.of(${target}${argumentsCode(args, level)})`);
    },
    parameterCode(expression.head, level),
  );
  return `(values[${scope.declare(expression.text).slot}]===undefined?${chain}:${whole})`;
}

function argumentsCode(args: readonly Argument[], level: Level): string {
  const codes = args.map((arg) => (typeof arg === 'object' ? valueCode(arg, level) : level.fn.constant(arg)));
  return codes.length > 0 ? `,[${codes.join()}]` : '';
}

function parameterCode(name: string, { fn, scope, depth }: Level): string {
  const key = keyOf(name, scope.settings);
  const context = scope.isLoopContext(key) ? LOOP_CONTEXT.get(key) : undefined;
  return context ? context(`index${depth}`, `last${depth}`) : fn.settled(`run.read(${scope.declare(key).slot})`);
}
