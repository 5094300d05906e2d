import { type AnswersAnyName, anyName } from '../../../template/any-name.js';

const IS_VIEW = Symbol('view');

export function answersAnyName(value: unknown): value is AnswersAnyName {
  return typeof value === 'object' && value !== null && anyName in value;
}

/** Gives an object that answers any name, or a list of such, real properties, so that it can be destructured. */
export function smartView(value: unknown): unknown {
  if (Array.isArray(value)) return lacksView(value[0]) ? value.map(smartView) : value;
  if (!lacksView(value)) return value;
  const own = { [IS_VIEW]: true, [anyName]: value[anyName].bind(value), toString: value.toString };
  if (own.toString !== Object.prototype.toString) own.toString = () => String(value);
  return new Proxy(own, {
    // An answer to `then` would make it look like a promise.
    get: (_, key) =>
      typeof key === 'symbol' || key === 'then' || key in own ? Reflect.get(own, key) : value[anyName](key, []),
  });
}

function lacksView(value: unknown): value is AnswersAnyName {
  return answersAnyName(value) && !(IS_VIEW in value);
}
