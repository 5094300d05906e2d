import type { Expression, Node } from '../parse/nodes.js';
import { placeOf, type Site } from '../source/location.js';
import type { SourcePlace } from '../source/source.js';

/** A tag that reads a value. `text` is its name as written; `head`, `steps` and `alias` are the parts of that. */
export interface Reference extends Expression, SourcePlace {
  /** `if` stands for TMPL_UNLESS and TMPL_ELSIF too. */
  readonly kind: 'var' | 'if' | 'loop' | 'custom';
  /** The loops around the tag, outermost first. */
  readonly loops: readonly Reference[];
  /** The tag's DEFAULT. */
  readonly fallback: string | undefined;
}

/** Every reference, in the order of the text. */
export function* referencesOf(nodes: readonly Node[], loops: readonly Reference[] = []): Generator<Reference> {
  const refer = (kind: Reference['kind'], expression: Expression, site: Site, fallback?: string): Reference => ({
    kind,
    ...expression,
    ...placeOf(site),
    loops,
    fallback,
  });
  for (const node of nodes) {
    if (node.kind === 'if') {
      for (const { expression, site, body } of node.branches) {
        yield refer('if', expression, site);
        yield* referencesOf(body, loops);
      }
      yield* referencesOf(node.otherwise, loops);
    } else if (node.kind === 'loop') {
      const loop = refer('loop', node.expression, node.site);
      yield loop;
      yield* referencesOf(node.body, [...loops, loop]);
    } else if (node.kind !== 'text' && node.expression) {
      yield refer(node.kind, node.expression, node.site, node.fallback);
    }
  }
}
