import { refusePromise } from '../template/values.js';

/**
 * A generator that yields each value that may be a promise, and is resumed with the resolved value. This lets one
 * implementation serve both synchronous and asynchronous rendering.
 */
export type Steps<T> = Generator<unknown, T, unknown>;

/** Runs the steps synchronously. A promise is an error, which is thrown inside the step that yielded it. */
export function runSync<T>(steps: Steps<T>): T {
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

/** Runs the steps and waits for the promises. The result is a promise only if a step yielded one. */
export function runAsync<T>(steps: Steps<T>): T | Promise<T> {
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
