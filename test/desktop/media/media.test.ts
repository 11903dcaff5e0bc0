import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { startDesktop } from '../../../src/testing/index.js';
import { convert, hue, makeClip, rgbaAt, scratch } from '../../media/support.js';
import { hear } from '../wording.js';

const PROGRAM = fileURLToPath(new URL('program.mjs', import.meta.url));

test.each([
  ['x11', 'x11'],
  ['wayland', 'wayland'],
  ['gtk', 'x11'],
])(
  'a GIF moves, a film plays and Orca reads both, with the %s backend',
  async (backend, display) => {
    const desktop = await startDesktop({ display, orca: true });
    onTestFinished(() => desktop.close());
    const folder = scratch();
    const gif = join(folder, 'light.gif');
    writeFileSync(gif, convert('-size 8x8 -delay 20 xc:#f00 xc:#0f0 -loop 0 gif:-'));
    const program = await desktop.launch(process.execPath, [PROGRAM, gif, makeClip(folder)], {
      env: { MULLION_BACKEND: backend },
    });
    const sees = (role, color) =>
      expect
        .poll(async () => {
          const shot = await program.getByRole(role).screenshot();
          return hue(rgbaAt(shot, shot.width >> 1, shot.height >> 2));
        })
        .toBe(color);

    await hear(desktop.orca, 'Quit push button');
    for (const color of 'grg') await sees('img', color);
    await sees('video', 'r');
    expect(await desktop.orca.perform('review-next-line')).toContain('A traffic light');

    await desktop.keyboard.press('Tab');
    await desktop.orca.waitForSpeech(/Three colours/);
    await hear(desktop.orca, /Play push button/);
    await desktop.keyboard.press('Tab');
    await desktop.orca.waitForSpeech(/Position.*slider 0:00 of 0:03/);
    await desktop.keyboard.press('ArrowRight');
    await desktop.orca.waitForSpeech('0:01 of 0:03');
    await sees('video', 'g');
    await desktop.keyboard.press('Shift+Tab', 'Space');
    await desktop.orca.waitForSpeech('Pause');
    for (const color of 'br') await sees('video', color);

    await program.getByRole('button', { name: 'Quit' }).click();
    expect(await program.waitForExit()).toMatchObject({ code: 0 });
    expect(program.stderr).toBe('');
  },
  180_000,
);
