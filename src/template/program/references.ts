import type { Expression, Node } from '../parse/nodes.js';
import { placeOf, type SourceLocation } from '../source/location.js';
import type { SourcePlace } from '../source/source.js';

/** A tag that reads a value. `text` is the name as written, and `head`, `steps` and `alias` are its parts. */
export interface Reference extends Expression, SourcePlace {
  /** `if` stands for TMPL_UNLESS and TMPL_ELSIF too. */
  readonly kind: 'var' | 'if' | 'loop' | 'custom';
  /** The loops around the tag, outermost first. */
  readonly loops: readonly Reference[];
  /** The tag's DEFAULT. */
  readonly fallback: string | undefined;
}

/** Yields every reference in the order of the template's text. */
export function* referencesOf(nodes: readonly Node[], loops: readonly Reference[] = []): Generator<Reference> {
  const refer = (
    kind: Reference['kind'],
    expression: Expression,
    location: SourceLocation,
    fallback?: string,
  ): Reference => ({
    kind,
    ...expression,
    ...placeOf(location),
    loops,
    fallback,
  });
  for (const node of nodes) {
    if (node.kind === 'if') {
      for (const { expression, location, body } of node.branches) {
        yield refer('if', expression, location);
        yield* referencesOf(body, loops);
      }
      yield* referencesOf(node.otherwise, loops);
    } else if (node.kind === 'loop') {
      const loop = refer('loop', node.expression, node.location);
      yield loop;
      yield* referencesOf(node.body, [...loops, loop]);
    } else if (node.kind !== 'text' && node.expression) {
      yield refer(node.kind, node.expression, node.location, node.fallback);
    }
  }
}
