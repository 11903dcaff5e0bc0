import { expect, test } from 'vitest';
import { GREEN } from '../x11/harness.js';
import { SCREEN, WESTON } from './displays.js';
import { SIZE } from './stage.js';

export function stateTests(stage) {
  const STATES = [
    ['maximized', 'maximize', 'setMaximized', 10],
    ['fullscreen', 'fullscreen', 'setFullscreen', 2],
  ].filter(([, capability]) => stage.has(capability));
  const sizeAnd = (window, name) => [window.state[name], window.size.width];

  for (const [name, , setter, cycles] of STATES) {
    test(`${cycles} times ${name} and back cause no drift`, async () => {
      const main = await stage.open();
      const { window, bounds } = main;
      const normalSizes = [];
      window.on('resize', (size) => window.state[name] || normalSizes.push(size.width));
      for (let cycle = 0; cycle < cycles; cycle++) {
        window[setter](true);
        await stage.until(() => sizeAnd(window, name)).toEqual([true, SCREEN.width]);
        if (cycle === 0) await stage.locate(main);
        if (name === 'fullscreen') {
          await stage.until(() => window.size).toEqual(SCREEN);
          expect(window.needsDecorations).toBe(false);
        }
        window[setter](false);
        await stage.until(() => sizeAnd(window, name)).toEqual([false, SIZE.width]);
      }
      await stage.until(() => stage.find(main)).toEqual(bounds);
      expect(normalSizes).not.toContain(SCREEN.width);
    });

    test(`a window made ${name} before it is shown stays so, also through hiding`, async () => {
      await stage.connect();
      const main = stage.create();
      main.window[setter](true);
      for (let round = 0; round < 2; round++) {
        main.window.hide();
        // mutter fades a window out, and what is left of it must not pass for its return.
        await stage.waitUntilEmpty();
        await stage.show(main);
        await stage.until(() => stage.find(main)).toMatchObject({ width: SCREEN.width });
        await stage.until(() => sizeAnd(main.window, name)).toEqual([true, SCREEN.width]);
      }
      main.window[setter](false);
      await stage.until(() => [main.window.state[name], main.window.size]).toEqual([false, SIZE]);
    });
  }

  // weston 10 ends the connection over this unless it is reminded of the full screen. It forgets the normal size.
  // weston 14 drops the request, so there the state changes only after the full screen.
  if (stage.display === WESTON) {
    test('a window may stop being maximised while it is in full screen', async () => {
      const main = await stage.open();
      const { window } = main;
      window.setMaximized(true);
      await stage.until(() => sizeAnd(window, 'maximized')).toEqual([true, SCREEN.width]);
      window.setFullscreen(true);
      await stage.until(() => [window.state.fullscreen, window.size]).toEqual([true, SCREEN]);
      window.setMaximized(false);
      const keepsMaximized = (await stage.versionOf('weston')) >= 14;
      await stage.until(() => window.state).toMatchObject({ maximized: keepsMaximized, fullscreen: true });
      await stage.locate(main);
      window.setFullscreen(false);
      await stage.until(() => window.state).toMatchObject({ maximized: false, fullscreen: false });
      window.resize(SIZE);
      await stage.until(() => window.size).toEqual(SIZE);
      await stage.locate(main);
    });

    test('a window may be maximised as it leaves full screen', async () => {
      const main = await stage.open();
      const { window } = main;
      window.setFullscreen(true);
      await stage.until(() => sizeAnd(window, 'fullscreen')).toEqual([true, SCREEN.width]);
      await stage.locate(main);
      window.setFullscreen(false);
      window.setMaximized(true);
      await stage.until(() => window.state).toMatchObject({ maximized: true, fullscreen: false });
      await stage.locate(main);
    });
  }

  if (stage.has('position')) {
    test('five saves and restores of the bounds cause no drift', async () => {
      await stage.connect();
      const wanted = { x: 123, y: 77, width: 321, height: 187 };
      let saved = wanted;
      for (let round = 0; round < 5; round++) {
        const main = stage.create();
        main.window.move(saved);
        main.window.resize(saved);
        await stage.show(main);
        await stage.until(() => stage.find(main)).toEqual(wanted);
        await stage.until(() => (saved = { ...main.window.screenPosition, ...main.window.size })).toEqual(wanted);
        main.window.move({ x: 200, y: 150 });
        await stage.until(() => stage.find(main)).toMatchObject({ x: 200, y: 150 });
        main.window.close();
      }
    });
  }

  if (stage.has('keepAbove')) {
    test('a window that is kept above stays over a newer one', async () => {
      await stage.connect();
      const [top, newer] = [stage.create(), stage.create({ colour: GREEN, size: { width: 500, height: 400 } })];
      top.window.setKeepAbove(true);
      for (const { window } of [top, newer]) window.move({ x: 100, y: 100 });
      await stage.show(top);
      newer.window.show();
      await stage.locate(newer);
      await stage.until(() => top.window.state.keepAbove).toBe(true);
      expect(await stage.find(top)).toMatchObject(SIZE);
      top.window.setKeepAbove(false);
      await stage.until(() => top.window.state.keepAbove).toBe(false);
    });
  }

  if (stage.has('minimize')) {
    test('a minimised window that animates gets no frames until it returns', async () => {
      const main = await stage.open();
      const countFrames = stage.animate(main);
      main.window.minimize();
      await stage.until(() => stage.find(main)).toBeUndefined();
      await stage.until(countFrames).toBe(0);
      await stage.until(() => main.window.state.minimized).toBe(stage.has('state.minimized'));
      if (stage.display?.unminimize) await stage.display.unminimize(stage.desktop);
      else {
        // A window manager may ignore a program that the user is not using.
        const other = await stage.show(stage.create({ colour: GREEN }));
        await stage.click(other, 5, 5);
        await stage.until(() => other.inputOf('pointerup')).toHaveLength(1);
        main.window.focus();
        await stage.until(() => main.window.focused).toBe(true);
        other.window.close();
      }
      await stage.locate(main);
      await stage.until(countFrames).toBeGreaterThan(1);
      await stage.until(() => main.window.state.minimized).toBe(false);
    });
  }

  if (stage.has('state.minimized')) {
    test('a window minimised before it is shown starts so', async () => {
      await stage.connect();
      const main = stage.create();
      main.window.minimize();
      main.window.show();
      await stage.show(stage.create({ colour: GREEN, size: { width: 50, height: 50 } }));
      await stage.until(async () => [await stage.find(main), main.window.state.minimized]).toEqual([undefined, true]);
      main.window.focus();
      await stage.locate(main);
    });
  }

  if (stage.has('moveResize') && stage.display) {
    /** Presses in the window, which hands the drag over, and moves until `measure` has followed the pointer. */
    async function dragBy(main, begin, [dx, dy], measure) {
      const { pointer } = stage.desktop;
      const [x, y] = stage.at(main, 290, 190);
      const stop = main.window.on('pointerdown', begin);
      main.input.length = 0;
      // After an earlier drag, mutter 48 drops a press until it has given the pointer back to the window.
      await stage
        .until(async () => {
          await pointer.move(x + 1, y);
          await pointer.move(x, y);
          return main.input.some(({ type }) => type === 'pointermove');
        })
        .toBe(true);
      main.input.length = 0;
      await pointer.down();
      try {
        await stage.until(() => main.input.at(-1)?.type).toBe('pointerleave');
        // The window manager does not say when it has taken hold, and misses the moves before that.
        await stage
          .until(async () => {
            await pointer.move(x + dx + 1, y + dy);
            await pointer.move(x + dx, y + dy);
            return measure();
          })
          .toBe(true);
      } finally {
        stop();
        await pointer.up();
      }
    }

    test('a window with no frame moves and resizes by a drag that it hands over', async () => {
      const main = await stage.open({ decorated: false });
      expect(main.window.needsDecorations).toBe(false);
      const { x, y } = main.bounds;
      const focusChanges = [];
      main.window.on('focus', (focused) => focusChanges.push(focused));
      const [dx, dy] = [x > 250 ? -50 : 50, y > 200 ? -40 : 40];
      const moved = async () => Math.abs((await stage.find(main)).x - x - dx) <= 1;
      await dragBy(main, () => main.window.beginMove(), [dx, dy], moved);
      await stage.until(() => stage.locate(main)).toMatchObject({ x: x + dx, y: y + dy });
      await dragBy(
        main,
        () => main.window.beginResize('se'),
        [-60, -30],
        () => main.window.size.width <= 241,
      );
      await stage
        .until(() => stage.find(main))
        .toEqual({ x: x + dx, y: y + dy, width: expect.toBeOneOf([240, 241]), height: 170 });
      expect(focusChanges).toEqual([]);
      await stage.click(main, 20, 20);
      await stage.until(() => main.inputOf('pointerup')).toMatchObject([{ position: { x: expect.closeTo(20, 1) } }]);
    });
  }
}
