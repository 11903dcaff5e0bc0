import { expect, test } from 'vitest';
import { GREEN } from '../x11/harness.js';

const near = (x, y) => ({ x: expect.closeTo(x, 1), y: expect.closeTo(y, 1) });

export function inputTests(stage) {
  test('buttons have names, and clicks are counted', async () => {
    const main = await stage.open();
    const presses = [];
    main.window.on('pointerdown', (event) => presses.push(event));
    await stage.click(main, 30, 40, { count: 3 });
    await stage.until(() => main.inputOf('pointerup')).toHaveLength(3);
    for (const button of ['secondary', 'middle']) await stage.click(main, 100, 50, { button });
    await stage
      .until(() => presses)
      .toMatchObject([
        ...[1, 2, 3].map((clickCount) => ({ button: 'primary', clickCount, position: near(30, 40) })),
        ...['secondary', 'middle'].map((button) => ({ button, clickCount: 1, position: near(100, 50) })),
      ]);
  });

  if (!stage.display) return;

  if (!stage.display.lacksWheel)
    test('the wheel turns both ways by the same distance everywhere', async () => {
      const main = await stage.open();
      await stage.desktop.pointer.move(...stage.at(main, 30, 40));
      await stage.desktop.pointer.wheel(0, 2);
      await stage.desktop.pointer.wheel(-1, 0);
      await stage
        .until(() => main.inputOf('wheel').map(({ deltaX, deltaY }) => [deltaX, deltaY]))
        .toEqual([
          [0, 48],
          [0, 48],
          [-48, 0],
        ]);
    });

  test('another connection pastes what was copied last', async () => {
    const first = await stage.open();
    await stage.click(first, 30, 40);
    await stage.until(() => first.inputOf('pointerup')).toHaveLength(1);
    for (const text of ['nil', 'one', 'twö']) await stage.backend.clipboard.writeText(text);
    await stage.open({ colour: GREEN });
    await stage.until(() => stage.backend.clipboard.readText()).toBe('twö');
  });

  test('a drag stays with its window until the release, and is a pan', async () => {
    const main = await stage.open();
    const { pointer } = stage.desktop;
    const pans = [];
    main.window.on('pan', (pan) => pans.push(pan));
    const [x, y] = stage.awayFrom(main);
    const outside = [x - main.bounds.x, y - main.bounds.y];
    await pointer.move(...stage.at(main, 30, 40));
    await pointer.down();
    await stage.until(() => main.inputOf('pointerdown')).toHaveLength(1);
    await pointer.move(x, y);
    await stage.until(() => main.input.at(-1)).toMatchObject({ type: 'pointermove', position: near(...outside) });
    await pointer.up();
    await stage.until(() => main.input.slice(-2).map(({ type }) => type)).toEqual(['pointerup', 'pointerleave']);
    expect(pans.at(-1)).toMatchObject({ phase: 'end', translation: near(outside[0] - 30, outside[1] - 40) });
  });

  test('keys arrive with their text and modifiers', async () => {
    const main = await stage.open();
    await stage.desktop.keyboard.press('a', 'Shift+KeyB', 'Control+c');
    await stage
      .until(() => main.inputOf('keydown').filter(({ code }) => code.startsWith('Key')))
      .toMatchObject([
        { key: 'a', text: 'a' },
        { key: 'B', text: 'B', modifiers: { shift: true } },
        { shortcutKey: 'c', text: '', modifiers: { control: true } },
      ]);
  });

  if (stage.display.askToClose) {
    test("the user's request to close can be vetoed", async () => {
      const { window } = await stage.open();
      let requests = 0;
      window.on('closerequest', (request) => ++requests === 1 && request.preventDefault());
      for (const closed of [false, true]) {
        await stage.display.askToClose(stage.desktop);
        await stage.until(() => [requests, window.closed]).toEqual([closed ? 2 : 1, closed]);
      }
    });
  }

  if (stage.display.protocol !== 'wayland') return;

  test('a held key stops repeating when the focus leaves', async () => {
    const main = await stage.open();
    const repeats = () => main.inputOf('keydown').filter(({ repeat }) => repeat).length;
    await stage.desktop.keyboard.down('a');
    try {
      await stage.until(repeats).toBeGreaterThan(1);
      const other = await stage.show(stage.create({ colour: GREEN }));
      const before = repeats();
      await stage.animate(other)();
      expect(repeats()).toBe(before);
    } finally {
      await stage.desktop.keyboard.up('a');
    }
  });

  // An X screenshot has no cursor in it. The X11 tests ask the server for the picture.
  test('each cursor has its own picture, and "none" has none', async () => {
    const main = await stage.open();
    const [x, y] = stage.at(main, 150, 100);
    const picture = async () => {
      const screen = await stage.desktop.screenshot();
      const around = Array.from({ length: 48 * 48 }, (_, n) => screen.pixelAt(x - 24 + (n % 48), y - 24 + n / 48));
      return around.map(([red]) => (red === main.colour[0] ? '' : red)).join(',');
    };
    const seen = [await picture()];
    await stage.desktop.pointer.move(x, y);
    for (const cursor of ['text', 'pointer', 'ew-resize', 'default']) {
      main.window.setCursor(cursor);
      await stage.until(async () => seen.includes(await picture())).toBe(false);
      await stage.animate(main)();
      seen.push(await picture());
    }
    expect(new Set(seen).size).toBe(5);
    main.window.setCursor('none');
    await stage.until(picture).toBe(seen[0]);
  });
}
