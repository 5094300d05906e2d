import { type Template, TypeGuards, Value } from 'liquidjs';

/** Lists the variables that one tag or output reads, without those of the tags nested in it. */
export function variablesIn(template: Template): string[] {
  return [...(template.arguments?.() ?? [])].flatMap(readBy);
}

function readBy(part: unknown): string[] {
  if (Array.isArray(part)) return part.flatMap(readBy);
  if (part instanceof Value || TypeGuards.isFilteredValueToken(part)) {
    return readBy([part.initial.postfix, part.filters.map(({ args }) => args)]);
  }
  if (TypeGuards.isRangeToken(part)) return readBy([part.lhs, part.rhs]);
  if (!TypeGuards.isPropertyAccessToken(part)) return [];
  const [first] = part.props;
  const own = !part.variable && first && 'content' in first ? [String(first.content)] : [];
  return [...own, ...readBy([part.variable, part.props])];
}
