import { Member } from '../../template/render/member.js';
import type { SourceBudget } from '../source-budget.js';
import type { Reference } from './nodes.js';
import { checkNameSize, type Name, type Step, type Word } from './tokenize.js';

/** Replaces `arg0`, `arg1` and so on with an include's arguments, as if they had been written in their place. */
export function withArguments(word: Word, args: readonly Word[], budget: SourceBudget): Word {
  if (typeof word !== 'object' || args.length === 0) return word;
  const steps = word.steps.map((step) => ({ ...step, args: step.args.map((arg) => withArguments(arg, args, budget)) }));
  const given = args[Number(/^arg(\d+)$/.exec(steps[0]?.name ?? '')?.[1])];
  if (given === undefined) return nameOf(steps);
  budget.spend(typeof given === 'object' ? given.size : String(given).length);
  if (typeof given === 'object') return nameOf([...given.steps, ...steps.slice(1)]);
  return steps.length === 1 ? given : '';
}

/**
 * Resolves a word to a reference, and adds the parameter it reads to `found`. Inside `[for a.b]`, the name `a.b` means
 * the current item. If several loops match, the longest name wins, and then the innermost loop.
 */
export function referenceOf(
  word: Word,
  loops: readonly Name[],
  found: Record<'names' | 'objectNames', Set<string>>,
): Reference {
  if (typeof word !== 'object') return word;
  let loop: number | undefined;
  let matched = 0;
  for (const [index, { steps }] of loops.entries()) {
    if (steps.length < matched || !steps.every((step, at) => matchesLoopStep(word.steps[at], step))) continue;
    loop = index;
    matched = steps.length;
  }
  const [first, second] = word.steps;
  if (first) found.names.add(first.name);
  if (first && second) found.objectNames.add(first.name);
  const steps = word.steps.slice(matched).map(({ name, args }) => ({
    member: new Member(name),
    args: args.map((arg) => referenceOf(arg, loops, found)),
  }));
  return { loop, steps };
}

/** Inside a loop, its name may be written with or without its arguments. */
function matchesLoopStep(step: Step | undefined, ofLoop: Step): boolean {
  return step?.name === ofLoop.name && (step.call === '' || step.call === ofLoop.call);
}

function nameOf(steps: readonly Step[]): Name {
  const args = steps.flatMap((step) => step.args);
  const size = args.reduce<number>((sum, arg) => sum + 1 + (typeof arg === 'object' ? arg.size : 0), steps.length);
  checkNameSize(size);
  return { steps, size };
}
