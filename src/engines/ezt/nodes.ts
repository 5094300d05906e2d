import type { Member } from '../../template/render/member.js';
import type { Printer } from '../../template/render/printer.js';
import type { SourceLocation } from '../../template/source/location.js';
import type { Name, Word } from './tokenize.js';

/** A constant, or the path to a value. */
export type Reference = string | number | Path;

export interface Path {
  /**
   * The loop whose current item the path starts from, counted from the outermost. If undefined, it starts from the
   * parameters.
   */
  readonly loop: number | undefined;
  readonly steps: readonly { readonly member: Member; readonly args: readonly Reference[] }[];
}

/** What the enclosing directives have set up, in this file and in the files that include it. */
export interface Scope {
  readonly loops: readonly Name[];
  /** The arguments of the include, which the file reads as `arg0`, `arg1` and so on. */
  readonly args: readonly Word[];
  readonly print: Printer;
  readonly depth: number;
}

export type Condition =
  | { readonly kind: 'if-any'; readonly values: readonly Reference[] }
  | { readonly kind: 'is'; readonly left: Reference; readonly right: Reference }
  | { readonly kind: 'if-index'; readonly loop: number; matches(index: number, count: number): boolean };

export type DirectiveNode = { readonly location: SourceLocation } & (
  | { readonly kind: 'print'; readonly value: Reference; readonly args: readonly Reference[]; readonly print: Printer }
  | { readonly kind: 'if'; readonly condition: Condition; readonly body: Node[]; readonly otherwise: Node[] }
  | { readonly kind: 'for'; readonly list: Reference; readonly body: Node[] }
  | { readonly kind: 'include'; readonly file: Reference; readonly scope: Scope }
);

export type Node = string | DirectiveNode;
