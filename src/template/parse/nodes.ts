import type { Escape } from '../escapes.js';
import type { TagFunction } from '../plugins/plugin.js';
import type { SourceLocation } from '../source/location.js';

/** The name in a tag, such as `title` or `menu.slice('1', depth) : item`. */
export interface Expression {
  /** The name as written. A parameter with exactly this name takes priority over the chain of steps. */
  readonly text: string;
  /** The parameter that the chain starts from. It equals `text` in a plain name. */
  readonly head: string;
  readonly steps: readonly Step[];
  readonly alias?: string | undefined;
}

export interface Step {
  readonly name: string;
  readonly args: readonly Argument[];
}

export type Argument = string | number | Expression;

export type Node = TextNode | VarNode | IfNode | LoopNode | CustomNode;

export interface TextNode {
  readonly kind: 'text';
  readonly text: string;
}

export interface VarNode {
  readonly kind: 'var';
  readonly location: SourceLocation;
  readonly expression: Expression;
  /** The escape that the tag itself asks for, if any. */
  readonly escape: Escape | undefined;
  readonly fallback: string | undefined;
}

export interface IfNode {
  readonly kind: 'if';
  readonly branches: Branch[];
  readonly otherwise: Node[];
}

export interface Branch {
  readonly location: SourceLocation;
  readonly expression: Expression;
  readonly negated: boolean;
  readonly body: Node[];
}

export interface LoopNode {
  readonly kind: 'loop';
  readonly location: SourceLocation;
  readonly expression: Expression;
  readonly body: Node[];
}

export interface CustomNode {
  readonly kind: 'custom';
  readonly location: SourceLocation;
  readonly expression: Expression | undefined;
  readonly escape: Escape | undefined;
  readonly fallback: string | undefined;
  readonly tag: TagFunction;
  readonly attributes: Readonly<Record<string, string>>;
}

export function isPlainName({ text, head }: Expression): boolean {
  return text === head;
}
