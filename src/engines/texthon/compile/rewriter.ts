import type { AnyNode, CallExpression, Identifier, MemberExpression } from 'acorn';
import { errorAt } from '../../../template/source/location.js';
import type { Script } from '../parse/script.js';
import { childrenOf, declaredNames, isFunction } from './declared-names.js';

const MAX_DEPTH = 400;

interface Scope {
  readonly declared: readonly ReadonlySet<string>[];
  /** True in the template's own body, which is a generator. A function written inside it cannot yield. */
  readonly canYield: boolean;
  readonly depth: number;
}

/**
 * Rewrites a template's JavaScript into the body of a generator that works through a `Frame`, named `_$`.
 *
 * Every variable, member and call is yielded, so the template's author never sees a promise. A method call `a.b(c)`
 * becomes one operation, so that an `anyName` object receives the name and the arguments together.
 */
export class Rewriter {
  /** The names that are read but not declared. */
  readonly freeNames = new Set<string>();
  /** The keys that are read from `_kwargs`. It contains `undefined` if `_kwargs` is also used without a fixed key. */
  readonly keywords = new Set<string | undefined>();

  constructor(private readonly script: Script) {}

  rewrite(program: AnyNode): string {
    return this.#emit(program, { declared: [new Set(['_$'])], canYield: true, depth: 0 });
  }

  /** `assigned` says that the node is written to, not read. */
  #emit(node: AnyNode, outer: Scope, assigned = false): string {
    const scope = this.#scopeOf(node, outer);
    const emit = (child: AnyNode): string => this.#emit(child, scope);
    switch (node.type) {
      case 'Identifier':
        return this.#identifier(node, scope, assigned);
      case 'MemberExpression':
        if (assigned || !isOrdinary(node)) break;
        return resolvedCode(`_$.get(${this.#operands(node, scope)})`, scope);
      case 'CallExpression':
        return this.#call(node, scope);
      case 'NewExpression':
        return resolvedCode(`new (${emit(node.callee)})(${node.arguments.map(emit)})`, scope);
      case 'AwaitExpression':
        if (!scope.canYield) break;
        return resolvedCode(emit(node.argument), scope);
      case 'ExpressionStatement':
        return `_$.at=${node.start},${emit(node.expression)};`;
      case 'ThrowStatement':
        return `throw _$.at=${node.start},${emit(node.argument)};`;
      case 'Property':
        if (!node.shorthand) break;
        return `${this.#textOf(node.key)}:${this.#emit(node.value, scope, assigned)}`;
    }
    return this.#withChildren(node, scope, assigned);
  }

  #withChildren(node: AnyNode, scope: Scope, assigned: boolean): string {
    let code = '';
    let copied = node.start;
    for (const child of childrenOf(node)) {
      if (isKeyOrLabel(child, node)) continue;
      const inner = this.#emit(child, scope, isAssigned(child, node, assigned));
      // A missing list is treated as empty, as in the other template languages.
      const isList = node.type === 'ForOfStatement' && child === node.right;
      code += this.script.code.slice(copied, child.start) + (isList ? `(_$.at=${child.start},(${inner})??[])` : inner);
      copied = child.end;
    }
    return code + this.script.code.slice(copied, node.end);
  }

  #identifier({ name, start }: Identifier, scope: Scope, assigned: boolean): string {
    if (scope.declared.some((names) => names.has(name))) return name;
    if (assigned) return `_$.names.${name}`;
    this.freeNames.add(name);
    if (name === '_kwargs') this.keywords.add(undefined);
    return resolvedCode(`_$.read(${start},"${name}")`, scope);
  }

  #call(node: CallExpression, scope: Scope): string {
    const { callee, optional } = node;
    const isMethod = callee.type === 'MemberExpression';
    if (callee.type === 'Super' || (isMethod && !isOrdinary(callee))) {
      const args = node.arguments.map((arg) => this.#emit(arg, scope));
      return `${this.#emit(callee, scope, true)}(${args})`;
    }
    const label = JSON.stringify(this.#textOf(callee).slice(-60));
    const callStart = isMethod
      ? `callMethod(${this.#operands(callee, scope)}`
      : `call(${node.start},${this.#emit(callee, scope)}`;
    const call = `_$.${callStart},[${node.arguments.map((arg) => this.#emit(arg, scope))}],${optional ? null : label})`;
    return resolvedCode(scope.canYield ? `_$.awaitAll(${call})` : call, scope);
  }

  /** Returns the code for the first three arguments of `get` and `callMethod`: the position, the object and the key. */
  #operands({ object, property, computed }: MemberExpression, scope: Scope): string {
    if (computed) return `${property.start},${this.#emit(object, scope)},(${this.#emit(property, scope)})`;
    const key = property.type === 'Identifier' ? property.name : '';
    const isKeyword = object.type === 'Identifier' && object.name === '_kwargs';
    if (isKeyword) this.keywords.add(key);
    return `${property.start},${isKeyword ? '_$.names._kwargs' : this.#emit(object, scope)},"${key}"`;
  }

  #scopeOf(node: AnyNode, { declared, canYield, depth }: Scope): Scope {
    if (depth > MAX_DEPTH) {
      throw errorAt(this.script.locationAt(node.start), 'LIMIT_EXCEEDED', 'This code is nested too deep. Flatten it.');
    }
    const names = declaredNames(node);
    return {
      declared: names.length > 0 ? [...declared, new Set(names)] : declared,
      canYield: canYield && !isFunction(node) && node.type !== 'ClassBody',
      depth: depth + 1,
    };
  }

  #textOf({ start, end }: AnyNode): string {
    return this.script.code.slice(start, end);
  }
}

/** Returns code that waits for the value where that is possible, and wraps it if it is an `anyName` object. */
function resolvedCode(code: string, { canYield }: Scope): string {
  return `_$.wrap(${canYield ? 'yield ' : ''}${code})`;
}

function isOrdinary({ object, property }: MemberExpression): boolean {
  return object.type !== 'Super' && property.type !== 'PrivateIdentifier';
}

/** Tells whether the child names a property or a label, rather than a variable. */
function isKeyOrLabel(child: AnyNode, parent: AnyNode): boolean {
  if (parent.type === 'MetaProperty') return true;
  if ('label' in parent) return child === parent.label;
  if (!('computed' in parent) || parent.computed) return false;
  return child === ('key' in parent ? parent.key : parent.property);
}

function isAssigned(child: AnyNode, parent: AnyNode, parentAssigned: boolean): boolean {
  switch (parent.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return child === parent.left;
    case 'UnaryExpression':
      return parent.operator === 'delete';
    case 'UpdateExpression':
      return true;
    case 'Property':
      return parentAssigned && child === parent.value;
    default:
      return parentAssigned && /Pattern$|^(?:RestElement|ParenthesizedExpression|ChainExpression)$/.test(parent.type);
  }
}
