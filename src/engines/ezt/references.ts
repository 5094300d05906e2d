import { Member } from '../../template/render/member.js';
import type { SourceBudget } from '../source-budget.js';
import type { Reference } from './nodes.js';
import { checkNameSize, type Name, type Step, type Word } from './tokenize.js';

/** Puts an include's arguments in place of `arg0`, `arg1`, …, as if they had been written there. */
export function withArguments(word: Word, args: readonly Word[], budget: SourceBudget): Word {
  if (typeof word !== 'object' || args.length === 0) return word;
  const steps = word.steps.map((step) => ({ ...step, args: step.args.map((arg) => withArguments(arg, args, budget)) }));
  const given = args[Number(/^arg(\d+)$/.exec(steps[0]?.name ?? '')?.[1])];
  if (given === undefined) return nameOf(steps);
  budget.spend(typeof given === 'object' ? given.size : String(given).length);
  if (typeof given === 'object') return nameOf([...given.steps, ...steps.slice(1)]);
  return steps.length === 1 ? given : '';
}

/** Within `[for a.b]`, `a.b` is the item. The longest such name counts, and of two equal ones the inner. */
export function referenceOf(word: Word, loops: readonly Name[], names: Set<string>): Reference {
  if (typeof word !== 'object') return word;
  let loop: number | undefined;
  let taken = 0;
  for (const [index, { steps }] of loops.entries()) {
    if (steps.length < taken || !steps.every((step, at) => repeats(word.steps[at], step))) continue;
    loop = index;
    taken = steps.length;
  }
  if (word.steps[0]) names.add(word.steps[0].name);
  const steps = word.steps.slice(taken).map(({ name, args }) => ({
    member: new Member(name),
    args: args.map((arg) => referenceOf(arg, loops, names)),
  }));
  return { loop, steps };
}

/** A loop's name may be repeated without its arguments. */
function repeats(step: Step | undefined, ofLoop: Step): boolean {
  return step?.name === ofLoop.name && (step.call === '' || step.call === ofLoop.call);
}

function nameOf(steps: readonly Step[]): Name {
  const args = steps.flatMap((step) => step.args);
  const size = args.reduce<number>((sum, arg) => sum + 1 + (typeof arg === 'object' ? arg.size : 0), steps.length);
  checkNameSize(size);
  return { steps, size };
}
