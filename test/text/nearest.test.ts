import { expect, test } from 'vitest';
import { didYouMean, nearest, nearMiss } from '../../src/text/nearest.js';

test('a slip of the pen is near, another word is not', () => {
  expect(nearMiss('prority', ['priority', 'title'])).toBe('priority');
  expect(nearMiss('author', ['priority', 'title'])).toBeUndefined();
  expect(didYouMean('baseurl', ['baseUrl'])).toBe(' Did you mean "baseUrl"?');
});

test('the nearest candidate is found however far it is', () => {
  expect(nearest('tablePrefix', ['prefix', 'cache'])).toBe('prefix');
  expect(nearest('x', [])).toBeUndefined();
});
