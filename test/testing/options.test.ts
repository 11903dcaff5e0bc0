import { expect, test } from 'vitest';
import { startDesktop } from '../../src/testing/index.js';

test.each([
  [{ display: 'mir' }, 'There is no display "mir". Use: x11, wayland.'],
  [{ layout: 'de' }, 'There is no option "layout"'],
  [{ orca: 'yes' }, 'The option "orca" takes a value of type boolean'],
  [{ size: { width: 0, height: 10 } }, 'not 0×10'],
  [{ scale: Number.NaN }, 'not NaN'],
  [{ trace: true }, 'The option "trace" takes a value of type string'],
  [{ orca: true, buses: false }, 'Orca needs the buses'],
  [{ display: 'wayland', windowManager: false }, 'for X11 only'],
])('refuses %o', async (options, message) => {
  await expect(startDesktop(options as never)).rejects.toMatchObject({
    code: 'invalid-argument',
    message: expect.stringContaining(message),
  });
});
