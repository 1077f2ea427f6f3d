import { expect, it } from 'vitest';
import { passwordOfInput } from './password-prompt.js';

it.each([
  ['roll gap 12', 'utf8'],
  ['roll gap 12\n \n', 'utf8'],
  ['\uFEFFroll gap 12\r\n', 'utf8'],
  ['\uFEFFroll gap 12\r\n', 'utf16le'],
] as const)('reads %j in %s', (input, encoding) => {
  expect(passwordOfInput(Buffer.from(input, encoding))).toBe('roll gap 12');
});

it.each([
  ['\n', 'utf8', 'No password came on stdin'],
  ['short\n', 'utf8', 'at least 8 characters'],
  ['roll gap 12 \r\n', 'utf8', 'ends with a space'],
  ['first line\nsecond line\n', 'utf8', 'one line of UTF-8'],
  ['roll gap 12', 'utf16le', 'one line of UTF-8'],
  ['Walzgerüst', 'latin1', 'one line of UTF-8'],
] as const)('refuses %j in %s', (input, encoding, cause) => {
  expect(() => passwordOfInput(Buffer.from(input, encoding))).toThrow(cause);
});
