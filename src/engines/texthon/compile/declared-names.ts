import type { AnyNode } from 'acorn';

/** Returns the direct children of `node`, in source order. */
export function childrenOf(node: AnyNode): AnyNode[] {
  return Object.values(node)
    .flat()
    .filter(isNode)
    .sort((a, b) => a.start - b.start);
}

export function isFunction(node: AnyNode): boolean {
  return /Function|^StaticBlock$/.test(node.type);
}

/** Returns the names that are declared in the scope that `node` opens, if it opens one. */
export function declaredNames(node: AnyNode): string[] {
  switch (node.type) {
    case 'Program':
    case 'StaticBlock':
      return [...node.body.flatMap(declaredBy), ...node.body.flatMap(hoisted)];
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return ['arguments', ...[node.id, ...node.params].flatMap(boundBy), ...hoisted(node.body)];
    case 'ClassExpression':
      return boundBy(node.id);
    case 'CatchClause':
      return boundBy(node.param);
    case 'SwitchStatement':
      return node.cases.flatMap(({ consequent }) => consequent.flatMap(declaredBy));
    case 'BlockStatement':
    case 'ForStatement':
    case 'ForInStatement':
    case 'ForOfStatement':
      return childrenOf(node).flatMap(declaredBy);
    default:
      return [];
  }
}

function declaredBy(node: AnyNode): string[] {
  if (node.type === 'VariableDeclaration') return node.declarations.flatMap(({ id }) => boundBy(id));
  return node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration' ? boundBy(node.id) : [];
}

/** Returns the names declared with `var`, which are visible outside their blocks. */
function hoisted(node: AnyNode): string[] {
  if (node.type === 'VariableDeclaration') return node.kind === 'var' ? declaredBy(node) : [];
  return /Statement$|^SwitchCase$|^CatchClause$/.test(node.type) ? childrenOf(node).flatMap(hoisted) : [];
}

function boundBy(pattern: AnyNode | null | undefined): string[] {
  if (!pattern) return [];
  if (pattern.type === 'Identifier') return [pattern.name];
  if (pattern.type === 'AssignmentPattern') return boundBy(pattern.left);
  return pattern.type === 'Property' ? boundBy(pattern.value) : childrenOf(pattern).flatMap(boundBy);
}

function isNode(value: unknown): value is AnyNode {
  return typeof value === 'object' && value !== null && 'type' in value && 'start' in value;
}
