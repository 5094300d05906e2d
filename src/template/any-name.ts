/**
 * The key of a method that answers every name a template asks of an object.
 *
 * @example
 * const shout = { [anyName]: (name) => name.toUpperCase() }; // shout.hello prints HELLO
 */
export const anyName: unique symbol = Symbol.for('pagelookup.anyName');

export interface AnswersAnyName {
  /** `name` is spelled as in the template. The answer may be a promise; `undefined` means "no such thing". */
  [anyName](name: string, args: readonly unknown[]): unknown;
}
