import type { Member } from '../../template/render/member.js';
import type { Printer } from '../../template/render/printer.js';
import type { Site } from '../../template/source/location.js';
import type { Name, Word } from './tokenize.js';

/** A constant, or the way to a value. */
export type Reference = string | number | Path;

export interface Path {
  /** Starts at the item of this loop, counted from the outermost; else at the parameters. */
  readonly loop: number | undefined;
  readonly steps: readonly { readonly member: Member; readonly args: readonly Reference[] }[];
}

/** What the directives around a spot have set up, in this file and in those that include it. */
export interface Surroundings {
  readonly loops: readonly Name[];
  /** `arg0`, `arg1`, … */
  readonly args: readonly Word[];
  readonly print: Printer;
  readonly depth: number;
}

export type Condition =
  | { readonly kind: 'if-any'; readonly values: readonly Reference[] }
  | { readonly kind: 'is'; readonly left: Reference; readonly right: Reference }
  | { readonly kind: 'if-index'; readonly loop: number; holds(index: number, count: number): boolean };

export type Directed = { readonly site: Site } & (
  | { readonly kind: 'print'; readonly value: Reference; readonly args: readonly Reference[]; readonly print: Printer }
  | { readonly kind: 'if'; readonly condition: Condition; readonly body: Node[]; readonly otherwise: Node[] }
  | { readonly kind: 'for'; readonly list: Reference; readonly body: Node[] }
  | { readonly kind: 'include'; readonly file: Reference; readonly surroundings: Surroundings }
);

export type Node = string | Directed;
