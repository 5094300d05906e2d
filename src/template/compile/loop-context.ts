/** Returns the code for one loop context variable, given the code for the row's index and for the last index. */
type ContextCode = (index: string, last: string) => string;

/** The variables of `loopContextVars`. They print as in Perl, where false is 0 for some and empty for others. */
export const LOOP_CONTEXT: ReadonlyMap<string, ContextCode> = new Map<string, ContextCode>([
  ['__first__', (index) => `+(${index}===0)`],
  ['__last__', (index, last) => `(${index}===${last}?1:${index}===0?'':0)`],
  ['__inner__', (index, last) => `+(${index}!==0&&${index}!==${last})`],
  ['__outer__', (index, last) => `+(${index}===0||${index}===${last})`],
  ['__odd__', (index) => `(${index}%2===0)`],
  ['__even__', (index) => `(${index}%2===1)`],
  ['__counter__', (index) => `(${index}+1)`],
  ['__index__', (index) => index],
]);
