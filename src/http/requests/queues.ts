import { WorkQueue } from './work-queue.js';

/** One queue for each kind of costly work that needs no login, so that a flood of one kind holds up no other. */
export class Queues {
  readonly search = new WorkQueue(3);
  readonly sitemap = new WorkQueue(1);
  readonly menu = new WorkQueue(1);
  /** Fewer may wait here, because each holds a request's body in memory. */
  readonly parsing = new WorkQueue(1, 64);
}
