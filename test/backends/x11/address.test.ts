import { expect, test } from 'vitest';
import { parseDisplay } from '../../../backends/x11/protocol/address.js';

test.each([
  [':0', undefined, 0, 0],
  [':12345.2', undefined, 12345, 2],
  ['unix:1', undefined, 1, 0],
  ['unix/box:1', undefined, 1, 0],
  ['localhost:10.0', 'localhost', 10, 0],
  ['tcp/:3', 'localhost', 3, 0],
  ['[2001:db8::1]:4', '2001:db8::1', 4, 0],
  ['::1:4', '::1', 4, 0],
])('DISPLAY=%s', (name, host, display, screen) => {
  expect(parseDisplay(name)).toEqual({ name, host, display, screen });
});

test.each(['0', ':', ':x', ':0.', 'wayland-0', ':0 '])('DISPLAY=%s is refused', (name) => {
  expect(() => parseDisplay(name)).toThrow(`DISPLAY is "${name}", which is not of the form`);
});
