import { expect } from 'vitest';
import { PageLookupError } from '../../../src/errors.js';
import { Template } from '../../../src/template/template.js';

export function filled(source, params = {}, options = {}) {
  const template = new Template({ source, ...options });
  template.param(params);
  return template;
}

export function fill(source, params = {}, options = {}) {
  return filled(source, params, options).output();
}

/** Returns the PageLookupError that `action` throws. */
export function failure(action) {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(PageLookupError);
    return error;
  }
  return expect.unreachable('nothing was thrown');
}
