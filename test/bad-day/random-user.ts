import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { startDesktop } from '../../src/testing/index.js';
import { scratch } from '../cli/support.js';
import { isInput, randomActions, sendInput } from './actions.mjs';
import { commandWindow } from '../desktop/find-window.js';

const SCREEN = { width: 1280, height: 900 };
const BATCH = 25;
const SAMPLES = 10;

const here = (name) => fileURLToPath(new URL(name, import.meta.url));

/** How each real display resizes and rescales the window, and tells where it is. */
const DISPLAYS = {
  x11: (desktop, _gallery, ask) => {
    const xdotool = (...args) => commandWindow(desktop, '^Mullion gallery$', ...args);
    return {
      // Never smaller than the area, or a click would open the window manager's own menu.
      resize: ({ width, height }) =>
        xdotool('windowsize', ...[1100 + width * 170, 740 + height * 100].map((side) => `${Math.round(side)}`)),
      // A window keeps its logical size, so at a lower scale it would no longer cover the area.
      async scale({ scale }) {
        const property = ['-f', 'RESOURCE_MANAGER', '8s', '-set', 'RESOURCE_MANAGER', `Xft.dpi: ${96 * scale}\n`];
        await desktop.run('xprop', ['-root', ...property]);
        await expect.poll(() => ask([]), { timeout: 60_000 }).toMatchObject({ scale });
        await xdotool('windowsize', '1100', '740');
      },
      prepare: () => xdotool('windowmove', '0', '0').then(() => xdotool('windowsize', '1100', '740')),
      area: { x: 8, y: 30, width: 1080, height: 720 },
    };
  },
  wayland: (desktop, gallery) => ({
    resize: ({ width, height }) =>
      desktop.run('swaymsg', [
        `gaps right all set ${Math.round(width * 250)}; gaps bottom all set ${Math.round(height * 150)}`,
      ]),
    scale: ({ scale }) => desktop.run('swaymsg', ['output', 'HEADLESS-1', 'scale', `${scale}`]),
    prepare: () => gallery.snapshot(),
    area: { x: 0, y: 0, ...SCREEN },
  }),
};

/** Fails on any error output, silence or crash. Gives the gallery's memory after each tenth of the events. */
export async function useGalleryAtRandom(backend, events, seed = Number(process.env.SEED ?? 1)) {
  const desktop = await startDesktop({ display: backend === 'wayland' ? 'wayland' : 'x11', size: SCREEN });
  onTestFinished(() => desktop.close());
  // A link opens nothing, a file dialog is cancelled at once, and no other program can be started.
  const PATH = scratch({ 'xdg-open': '#!/bin/sh\n', zenity: '#!/bin/sh\nexit 1\n' });
  const env = { MULLION_BACKEND: backend, MULLION_HEADLESS_ACCESSIBILITY: '1', PATH };
  const gallery = await desktop.launch(process.execPath, ['--expose-gc', here('gallery.mjs')], { env });
  await gallery.snapshot({ timeout: 60_000 });
  const reader = await desktop.launch('/usr/bin/python3', [here('reader.py')]);
  await reader.waitForOutput('read');

  let [done, reported] = [0, 0];
  const ask = async (actions) => {
    gallery.write(`${JSON.stringify(actions)}\n`);
    const [line] = await gallery.waitForOutput(/^{"heap".*\n/m, { timeout: 120_000 });
    if (gallery.stderr.length > reported)
      console.error(`By event ${done} of seed ${seed}:\n${gallery.stderr.slice(reported)}`);
    reported = gallery.stderr.length;
    return JSON.parse(line);
  };
  const display = DISPLAYS[backend]?.(desktop, gallery, ask);
  await display?.prepare();
  const actions = randomActions(seed);
  const samples = [];
  while (done < events) {
    const batch = Array.from({ length: BATCH }, () => actions.next().value);
    done += BATCH;
    for (const action of display ? batch : []) {
      if (isInput(action)) await sendInput(desktop, display.area, action);
      else await (display[action.type]?.(action) ?? ask([action]));
    }
    await ask(display ? [] : batch);
    if (done < (events * (samples.length + 1)) / SAMPLES) continue;
    samples.push(await ask([{ type: 'collect' }]));
    if (events > 1000) console.log(`${backend}: ${done} of ${events}`, JSON.stringify(samples.at(-1)));
  }

  const readSoFar = reader.stdout.length;
  await expect.poll(() => reader.stdout.length, { timeout: 60_000 }).toBeGreaterThan(readSoFar);
  expect(await gallery.snapshot()).toContain('Mullion gallery');
  expect(samples.at(-1).inputs).toBeGreaterThan(events / 4);
  gallery.endInput();
  expect([await gallery.waitForExit(), gallery.stderr]).toEqual([{ code: 0, signal: null }, '']);
  return samples;
}
