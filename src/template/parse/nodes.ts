import type { Escape } from '../escapes.js';
import type { TagFunction } from '../plugins/plugin.js';
import type { Site } from '../source/location.js';

/** What a tag names: `title`, or `menu.slice('1', depth) : item`. */
export interface Expression {
  /** As written. A parameter of exactly this name wins over the chain. */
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
  readonly site: Site;
  readonly expression: Expression;
  /** As stated in the tag. */
  readonly escape: Escape | undefined;
  readonly fallback: string | undefined;
}

export interface IfNode {
  readonly kind: 'if';
  readonly branches: Branch[];
  readonly otherwise: Node[];
}

export interface Branch {
  readonly site: Site;
  readonly expression: Expression;
  readonly negated: boolean;
  readonly body: Node[];
}

export interface LoopNode {
  readonly kind: 'loop';
  readonly site: Site;
  readonly expression: Expression;
  readonly body: Node[];
}

export interface CustomNode {
  readonly kind: 'custom';
  readonly site: Site;
  readonly expression: Expression | undefined;
  readonly escape: Escape | undefined;
  readonly fallback: string | undefined;
  readonly tag: TagFunction;
  readonly attributes: Readonly<Record<string, string>>;
}

export function isPlainName({ text, head }: Expression): boolean {
  return text === head;
}
