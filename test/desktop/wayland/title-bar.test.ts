import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { MUTTER, SCREEN, WESTON } from '../conformance/displays.js';
import { boundsOfColour } from '../conformance/stage.js';
import { RED } from '../x11/harness.js';

const PROGRAM = fileURLToPath(new URL('decorated.mjs', import.meta.url));
/** The window is 320 × 200. Its bar and its border take the rest. */
const CONTENT = { width: 318, height: 159 };
const BAR = 40;

describe.each([
  ['mutter', MUTTER],
  ['weston', WESTON],
])('our title bar on %s', (_, display) => {
  let desktop, env;
  beforeAll(async () => void ({ desktop, env } = await display.start({ buses: true })));
  afterAll(() => desktop?.close());

  const find = async () => boundsOfColour(await desktop.screenshot(), RED);
  const centreOf = ({ x, y, width, height }) => [x + width / 2, y + height / 2];

  async function locate(expected) {
    let found;
    await expect.poll(async () => (found = await find())).toMatchObject(expected);
    return found;
  }

  async function open() {
    await expect.poll(find).toBeUndefined();
    const program = await desktop.launch('node', [PROGRAM], { env });
    onTestFinished(() => program.close());
    await program.waitForOutput('open');
    return { program, bounds: await locate(CONTENT) };
  }

  /** Wayland does not say where a window is, so a button's bounds count from the window's corner. */
  async function press(program, button, content, border = 1) {
    const [x, y] = centreOf(await program.getByRole('button', { name: button }).bounds());
    await desktop.pointer.click(content.x - border + x, content.y - BAR + y);
  }

  /** The compositor does not say when it has taken hold, so the pointer moves on until `arrived` holds. */
  async function drag(program, [x, y], [dx, dy], arrived) {
    const { pointer } = desktop;
    await pointer.move(x, y);
    // mutter 48 drops a press that comes before it has given the pointer back from the last drag.
    await program.waitForOutput('pointermove');
    await pointer.down();
    try {
      await program.waitForOutput('pointerdown primary');
      await pointer.move(x + 6 * Math.sign(dx), y);
      await program.waitForOutput('pointerleave');
      const wiggle = async () => {
        await pointer.move(x + dx + 1, y + dy);
        await pointer.move(x + dx, y + dy);
        return arrived(await find());
      };
      await expect.poll(wiggle).toBe(true);
    } finally {
      await pointer.up();
    }
  }

  test('is on the accessibility bus, and its buttons maximise, restore and close', async () => {
    const { program, bounds } = await open();
    expect((await program.getByRole('toolbar', { name: 'Title bar' }).snapshot()).split(/\n\s*/)).toEqual([
      'toolbar "Title bar"',
      'label "Our own bar"',
      'button "Minimize"',
      'button "Maximize"',
      'button "Close"',
    ]);
    await press(program, 'Maximize', bounds);
    const full = await locate({ x: 0, y: BAR, width: SCREEN.width, height: SCREEN.height - BAR });
    await press(program, 'Restore', full, 0);
    await locate(bounds);
    // weston has no window menu, and asking for one would be an error.
    await desktop.pointer.click(bounds.x + 20, bounds.y - 20, { button: 'secondary' });
    await program.waitForOutput('pointerdown secondary');
    await press(program, 'Close', bounds);
    expect([await program.waitForExit(), program.stderr]).toEqual([{ code: 0, signal: null }, '']);
  });

  test('resizes the window by a corner, moves it by the bar, and minimises it', async () => {
    const { program, bounds } = await open();
    const corner = [bounds.x + bounds.width - 3, bounds.y + bounds.height - 3];
    await drag(
      program,
      corner,
      [-60, -30],
      (now) => now?.width < CONTENT.width - 50 && now.height < CONTENT.height - 25,
    );
    const dx = bounds.x > 250 ? -60 : 60;
    await drag(program, [bounds.x + 30, bounds.y - 20], [dx, 0], (now) => Math.abs(now?.x - bounds.x) > 50);
    await press(program, 'Minimize', await locate({ y: bounds.y }));
    await expect.poll(find).toBeUndefined();
    expect([program.isRunning, program.stderr]).toEqual([true, '']);
  });
});
