import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startDesktop } from '../../src/testing/index.js';
import { SIGN_UP, withoutLibraries } from '../cli/support.js';

const KEYBOARD = ['libxkbcommon.so.0', 'libxkbcommon0', 'libxkbcommon'];

describe.each([
  {
    display: 'x11',
    needed: [
      KEYBOARD,
      ['libxcb.so.1', 'libxcb1', 'libxcb'],
      ['libxkbcommon-x11.so.0', 'libxkbcommon-x11-0', 'libxkbcommon-x11'],
      ['libfontconfig.so.1', 'libfontconfig1', 'fontconfig'],
    ],
    needless: ['libxcb-cursor.so.0', 'libwayland-client.so.0', 'libgtk-3.so.0', 'libgstreamer-1.0.so.0'],
  },
  {
    display: 'wayland',
    needed: [
      KEYBOARD,
      ['libwayland-client.so.0', 'libwayland-client0', 'libwayland-client'],
      ['libwayland-cursor.so.0', 'libwayland-cursor0', 'libwayland-cursor'],
    ],
    needless: ['libxcb.so.1', 'libgtk-3.so.0'],
  },
] as const)('on $display', ({ display, needed, needless }) => {
  let desktop;
  beforeAll(async () => void (desktop = await startDesktop({ display })));
  afterAll(() => desktop?.close());
  const launchWithout = (...sonames) =>
    desktop.launch(process.execPath, [SIGN_UP], { env: { LD_LIBRARY_PATH: withoutLibraries(...sonames) } });

  test.each(needed)('an app with no %s ends, and names %s and %s', async (soname, debian, fedora) => {
    // With GTK, the app might fall back on that.
    const program = await launchWithout(soname, 'libgtk-3.so.0');
    expect(await program.waitForExit()).toEqual({ code: 1, signal: null });
    expect(program.stderr).toContain(`Install ${debian} (Debian, Ubuntu) or ${fedora} (Fedora).`);
  });

  test('an app works without the libraries that it can spare', async () => {
    const program = await launchWithout(...needless);
    await program.getByRole('button', { name: 'Submit' }).click();
    await program.waitForOutput('"plan":"Free"');
  });
});
