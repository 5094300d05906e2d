import { type AnswersAnyName, anyName } from '../../../template/any-name.js';

const IS_PROXY = Symbol('proxy');

export function answersAnyName(value: unknown): value is AnswersAnyName {
  return typeof value === 'object' && value !== null && anyName in value;
}

/**
 * Wraps an `anyName` object, or a list of them, in a proxy with ordinary properties, so that JavaScript can destructure
 * it. Other values are returned unchanged.
 */
export function anyNameProxy(value: unknown): unknown {
  if (Array.isArray(value)) return needsProxy(value[0]) ? value.map(anyNameProxy) : value;
  if (!needsProxy(value)) return value;
  const own = { [IS_PROXY]: true, [anyName]: value[anyName].bind(value), toString: value.toString };
  if (own.toString !== Object.prototype.toString) own.toString = () => String(value);
  return new Proxy(own, {
    // `then` is never forwarded, because a value for it would make the proxy look like a promise.
    get: (_, key) =>
      typeof key === 'symbol' || key === 'then' || key in own ? Reflect.get(own, key) : value[anyName](key, []),
  });
}

function needsProxy(value: unknown): value is AnswersAnyName {
  return answersAnyName(value) && !(IS_PROXY in value);
}
