import type { Printer } from '../../../template/render/printer.js';
import type { Values } from '../../driver-for.js';
import { scriptPrinter } from '../../script-printer.js';

/** What all the template calls of one render share. */
export class RenderState {
  readonly print: Printer;
  /** The number of template calls that enclose the running code. */
  depth = 0;

  constructor(
    readonly values: Values,
    escaped: boolean,
  ) {
    this.print = scriptPrinter(escaped);
  }

  /** Runs `work` at the given call depth. Each call sets the depth anew, because waiting calls can interleave. */
  atDepth<T>(depth: number, work: () => T): T {
    const outer = this.depth;
    this.depth = depth;
    try {
      return work();
    } finally {
      this.depth = outer;
    }
  }
}
