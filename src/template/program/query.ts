import { PageLookupError } from '../../errors.js';
import { type Declaration, isListed, type Scope } from '../compile/scope.js';
import { keyOf, listOf } from '../settings.js';

/** A top-level name, or a list of the enclosing loops' names followed by the parameter's own name. */
export type ParamPath = string | readonly string[];

export function kindAt(root: Scope, path: ParamPath): 'VAR' | 'LOOP' | undefined {
  const { scope, key, declaration } = resolvePath(root, path);
  if (declaration?.body) return 'LOOP';
  return declaration || scope?.isLoopContext(key) ? 'VAR' : undefined;
}

export function namesInLoop(root: Scope, path: ParamPath): string[] | undefined {
  if (kindAt(root, path) !== 'VAR') return resolvePath(root, path).declaration?.body?.names();
  const message = `"${listOf(path).join(' > ')}" is not a loop. Ask for its kind first, with query({ name }).`;
  throw new PageLookupError('TEMPLATE_PARAM', message);
}

function resolvePath(root: Scope, path: ParamPath): { scope?: Scope; key: string; declaration?: Declaration } {
  const keys = listOf(path).map((name) => keyOf(name, root.settings));
  const key = keys.pop() ?? '';
  const scope = keys.reduce<Scope | undefined>((outer, loop) => outer?.declarations.get(loop)?.body, root);
  const declaration = scope?.declarations.get(key);
  return { scope, key, declaration: declaration && isListed(declaration) ? declaration : undefined };
}
