import { AssignTag, type Template, TypeGuards, Value } from 'liquidjs';

export interface Variable {
  readonly name: string;
  /** Whether a member of it is read, a method of it is called, or it is handed on under another name. */
  readonly isObject: boolean;
}

/** Lists the variables that one tag or output reads, without those of the tags nested in it. */
export function variablesIn(template: Template): Variable[] {
  const handsOn = template instanceof AssignTag || template.partialScope !== undefined;
  return readBy([...(template.arguments?.() ?? [])], handsOn);
}

function readBy(part: unknown, isObject: boolean): Variable[] {
  if (Array.isArray(part)) return part.flatMap((item) => readBy(item, isObject));
  if (part instanceof Value || TypeGuards.isFilteredValueToken(part)) {
    const isCalled = part.filters.some(({ name }) => name === 'call');
    return readBy([part.initial.postfix, part.filters.map(({ args }) => args)], isObject || isCalled);
  }
  if (TypeGuards.isRangeToken(part)) return readBy([part.lhs, part.rhs], false);
  if (!TypeGuards.isPropertyAccessToken(part)) return [];
  const [first, second] = part.props;
  const name = !part.variable && first && 'content' in first ? [String(first.content)] : [];
  return [
    ...name.map((one) => ({ name: one, isObject: isObject || second !== undefined })),
    ...readBy([part.variable, part.props], false),
  ];
}
