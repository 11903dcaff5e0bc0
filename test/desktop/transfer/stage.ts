import { startDesktop } from 'mullion/testing';
import { afterAll, beforeAll, expect, onTestFailed, onTestFinished } from 'vitest';
import { createBackend } from '../../../backends/index.js';
import { colourAt, fill, RED } from '../x11/harness.js';
import { commandWindow } from '../find-window.js';

export interface Row {
  readonly display: 'x11' | 'wayland';
  readonly backend: 'x11' | 'wayland' | 'gtk';
}

/** One desktop for a file's tests. `open` gives a test a backend, with a focused window in the top left corner. */
export function useStage(row: Row, desktopOptions = {}) {
  const stage = { ...row, desktop: undefined, open, launch };
  let opened = 0;
  beforeAll(async () => {
    stage.desktop = await startDesktop({ display: row.display, buses: false, ...desktopOptions });
  });
  afterAll(() => stage.desktop?.close());

  async function launch(command, args) {
    const program = await stage.desktop.launch(command, args, { env: { NO_AT_BRIDGE: '1' } });
    onTestFailed(() => console.error(`${command} printed:\n${program.stdout}${program.stderr}`));
    onTestFinished(() => program.close('SIGKILL'));
    return program;
  }

  async function open() {
    const { desktop } = stage;
    const errors = [];
    const backend = await createBackend({ backend: row.backend, env: desktop.env, onError: (e) => errors.push(e) });
    onTestFinished(() => {
      backend.close();
      expect(errors).toEqual([]);
    });
    // The last test's window may still be closing.
    const title = `Ours ${++opened}`;
    const window = backend.createWindow({ title, size: { width: 500, height: 500 }, decorated: false });
    const input = [];
    window.on('input', (event) => input.push(event));
    window.on('frame', (frame) => {
      fill(frame.pixels, RED);
      frame.present();
    });
    window.show();
    await expect.poll(() => window.focused).toBe(true);
    if (row.display === 'x11') {
      await commandWindow(desktop, `^${title}$`, 'windowmove', '0', '0');
      await expect.poll(() => window.screenPosition.x).toBeLessThan(5);
    }
    await expect.poll(() => colourAt(desktop, [250, 250])).toEqual(RED);

    /** Wayland takes a selection only with input that is newer than the last one. */
    async function pressKey() {
      const released = () => input.filter(({ type }) => type === 'keyup').length;
      const before = released();
      await desktop.keyboard.press('c');
      await expect.poll(released).toBe(before + 1);
    }
    await pressKey();
    return { backend, window, input, errors, pressKey };
  }
  return stage;
}
