import { type Expression, isPlainName, type Node } from '../parse/nodes.js';
import { keyOf, type Settings } from '../settings.js';
import { errorAt, type SourceLocation } from '../source/location.js';
import { type Declaration, Scope } from './scope.js';

/** Declares every name that the template uses, and returns its top-level scope. */
export function declareNames(nodes: readonly Node[], settings: Settings): Scope {
  const root = new Scope(settings);
  declareAll(nodes, root, new Map());
  if (settings.globalVars) for (const child of root.children) hoist(child, root);
  return root;
}

/**
 * `kinds` records whether each name is a variable or a loop in this one loop body. Two loops with the same name share a
 * scope, but each has its own `kinds`.
 */
function declareAll(nodes: readonly Node[], scope: Scope, kinds: Map<string, string>): void {
  for (const node of nodes) {
    if (node.kind === 'var' || node.kind === 'loop') checkKind(node, scope.settings, kinds);
    if (node.kind === 'var') recordUse(node.expression, scope, 'printed');
    else if (node.kind === 'custom' && node.expression) recordUse(node.expression, scope, 'takesAnyValue');
    else if (node.kind === 'loop') {
      declareExpression(node.expression, scope);
      declareAll(node.body, scope.bodyOf(node.expression.text), new Map());
    } else if (node.kind === 'if') {
      for (const { expression, body } of node.branches) {
        recordUse(expression, scope, 'tested');
        declareAll(body, scope, kinds);
      }
      declareAll(node.otherwise, scope, kinds);
    }
  }
}

function recordUse(expression: Expression, scope: Scope, use: 'printed' | 'tested' | 'takesAnyValue'): void {
  if (!scope.isLoopContext(keyOf(expression.text, scope.settings))) declareExpression(expression, scope)[use] = true;
}

function declareExpression(expression: Expression, scope: Scope): Declaration {
  if (!isPlainName(expression)) scope.declare(expression.head).takesAnyValue = true;
  for (const { args } of expression.steps) {
    for (const argument of args) if (typeof argument === 'object') recordUse(argument, scope, 'takesAnyValue');
  }
  return scope.declare(expression.text);
}

function checkKind(
  { kind, expression, location }: { kind: string; expression: Expression; location: SourceLocation },
  settings: Settings,
  kinds: Map<string, string>,
): void {
  if (!settings.dieOnBadParams || !isPlainName(expression)) return;
  const key = keyOf(expression.text, settings);
  if ((kinds.get(key) ?? kind) !== kind) {
    throw errorAt(
      location,
      'TEMPLATE_SYNTAX',
      `"${expression.text}" names both a TMPL_VAR and a TMPL_LOOP. Rename one.`,
    );
  }
  kinds.set(key, kind);
}

/**
 * With `globalVars`, the variables of every loop are also declared at the top level. As in Perl, nested loops are not.
 */
function hoist(scope: Scope, root: Scope): void {
  for (const [key, { printed, tested, takesAnyValue, body }] of scope.declarations) {
    if (body && !takesAnyValue) continue;
    const top = root.declare(key);
    top.takesAnyValue ||= takesAnyValue;
    top.printed ||= printed && !top.body;
    top.tested ||= tested;
  }
  for (const child of scope.children) hoist(child, root);
}
