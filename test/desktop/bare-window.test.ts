import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { boundsOfColour } from './conformance/stage.js';
import { ownDesktop } from './x11/harness.js';

const [PAPER, INK] = [
  [250, 248, 244],
  [28, 113, 216],
];

test.each(['x11', 'wayland'])('the bare window draws on %s without loading Skia', async (display) => {
  const desktop = await ownDesktop({ display, windowManager: true, size: { width: 640, height: 480 } });
  const program = await desktop.launch('node', ['dist/examples/bare-window.js']);
  const find = async (colour) => boundsOfColour(await desktop.screenshot(), colour);
  await expect.poll(() => find(PAPER)).toBeDefined();
  await desktop.pointer.move(200, 200);
  await desktop.pointer.down();
  await desktop.pointer.move(300, 250);
  // While openbox holds the press, the server merges the moves that follow.
  await expect.poll(() => find(INK)).toBeDefined();
  await desktop.pointer.up();
  await desktop.pointer.move(0, 0);
  await expect.poll(() => find(INK)).toEqual({ x: 198, y: 198, width: 104, height: 54 });
  const mapped = readFileSync(`/proc/${program.pid}/maps`, 'utf8');
  expect([/koffi/.test(mapped), /skia/i.test(mapped)]).toEqual([true, false]);
  await desktop.keyboard.press('Delete');
  await expect.poll(() => find(INK)).toBeUndefined();
  await desktop.keyboard.press('Escape');
  expect(await program.waitForExit()).toEqual({ code: 0, signal: null });
});
