/**
 * The key of a catch-all method. If an object has this method, a template calls it for every name that it reads from
 * the object.
 *
 * @example
 * const shout = { [anyName]: (name) => name.toUpperCase() }; // shout.hello prints HELLO
 */
export const anyName: unique symbol = Symbol.for('pagelookup.anyName');

export interface AnswersAnyName {
  /**
   * `name` is spelled as in the template. The result may be a promise, and `undefined` means that the name has no
   * value.
   */
  [anyName](name: string, args: readonly unknown[]): unknown;
}
