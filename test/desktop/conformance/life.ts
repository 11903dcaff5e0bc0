import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { mullionError } from '../../support.js';
import { GREEN, suspend } from '../x11/harness.js';
import { SCREEN } from './displays.js';

export function lifeTests(stage) {
  if (!stage.display) {
    test('losing the display is an event that comes before the windows close', async () => {
      const { window } = await stage.open();
      const seen = [];
      stage.backend.on('lost', ({ code }) => seen.push(code, window.closed));
      stage.backend.loseDisplay();
      expect([...seen, window.closed]).toEqual(['display-lost', false, true]);
      expect(() => stage.create()).toThrow(mullionError('display-lost'));
    });
    return;
  }

  async function launch(display) {
    const program = await display.desktop.launch(
      'node',
      [fileURLToPath(new URL('../x11/program.mjs', import.meta.url))],
      {
        env: { ...display.env, MULLION_BACKEND: stage.backendName },
      },
    );
    await program.waitForOutput('focused');
    return program;
  }

  test('a window manager that does not answer holds nothing up, and is obeyed when it does', async () => {
    const main = await stage.open();
    const resume = suspend(stage.manager ?? stage.server);
    const late = stage.create({ colour: GREEN });
    late.window.show();
    main.window.setFullscreen(true);
    main.window.resize({ width: 200, height: 100 });
    main.window.focus();
    await stage.animate(main)();
    expect(main.window.state.fullscreen).toBe(false);
    late.window.close();
    resume();
    await stage.until(() => main.window.state.fullscreen).toBe(true);
    await stage.locate(main);
  });

  test('a window may close in answer to any of its events', async () => {
    await stage.connect();
    for (const name of ['state', 'resize', 'focus', 'frame']) {
      const { window } = stage.create();
      window.on(name, () => window.close());
      window.on('focus', (focused) => focused && name !== 'focus' && window.setFullscreen(true));
      window.show();
      await stage.until(() => window.closed).toBe(true);
    }
    await stage.waitUntilEmpty();
    await stage.show(stage.create());
  });

  if (stage.display.protocol === 'x11' && stage.has('minimize')) {
    test('a window stays maximised if it hides and shows before the window manager has noticed', async () => {
      const main = await stage.open();
      main.window.setMaximized(true);
      await stage.until(() => [main.window.state.maximized, main.window.size.width]).toEqual([true, SCREEN.width]);
      const resume = suspend(stage.manager);
      main.window.hide();
      const { frames } = main;
      main.window.show();
      await stage.until(() => main.frames).toBeGreaterThan(frames);
      resume();
      await stage.until(() => main.window.focused).toBe(true);
      await stage.until(() => stage.find(main)).toMatchObject({ width: SCREEN.width });
      await stage.until(() => main.window.state.maximized).toBe(true);
    });
  }

  test('an idle program never wakes, and ends by itself after its last window', async () => {
    const program = await launch(stage);
    const wakeUps = () =>
      /\nvoluntary_ctxt_switches:\s+(\d+)/.exec(readFileSync(`/proc/${program.pid}/status`, 'utf8'))[1];
    const wakeUpsInOneSecond = async () => {
      const before = wakeUps();
      await sleep(1100);
      return wakeUps() - before;
    };
    await expect.poll(wakeUpsInOneSecond).toBe(0);
    program.write('close');
    expect(await program.waitForExit()).toEqual({ code: 0, signal: null });
  });

  test('when the display dies under an animation, the program is told, saves its work and ends', async ({
    onTestFinished,
  }) => {
    const doomed = await stage.display.start();
    onTestFinished(() => doomed.desktop.close());
    const program = await launch(doomed);
    program.write('animate');
    await program.waitForOutput('did animate');
    process.kill(doomed.server, 'SIGKILL');
    expect(await program.waitForExit()).toEqual({ code: 0, signal: null });
    expect(program.stdout).toMatch(/display-lost with the window open\nsaved\n$/);
  });
}
