import { refusePromise } from '../template/values.js';

/** Work that yields each value that may be a promise, and gets back what it resolves to. */
export type Steps<T> = Generator<unknown, T, unknown>;

/** Runs to the end at once. A promise is an error, raised at the step that met it. */
export function runNow<T>(steps: Steps<T>): T {
  let step = steps.next();
  while (!step.done) {
    try {
      refusePromise(step.value);
    } catch (error) {
      step = steps.throw(error);
      continue;
    }
    step = steps.next(step.value);
  }
  return step.value;
}

/** Waits for the promises. The result is one only if there was any. */
export function runWaiting<T>(steps: Steps<T>): T | Promise<T> {
  const step = untilPromise(steps, steps.next());
  return step.done ? step.value : finish(steps, step);
}

async function finish<T>(steps: Steps<T>, waiting: IteratorResult<unknown, T>): Promise<T> {
  let step = waiting;
  while (!step.done) {
    const resumed = await Promise.resolve(step.value).then(
      (value) => steps.next(value),
      (error) => steps.throw(error),
    );
    step = untilPromise(steps, resumed);
  }
  return step.value;
}

function untilPromise<T>(steps: Steps<T>, first: IteratorResult<unknown, T>): IteratorResult<unknown, T> {
  let step = first;
  while (!step.done && !(step.value instanceof Promise)) step = steps.next(step.value);
  return step;
}
