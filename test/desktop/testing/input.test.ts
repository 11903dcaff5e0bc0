import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Canvas, loadImage } from 'skia-canvas';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { type Desktop, type Program, startDesktop } from '../../../src/testing/index.js';
import { BLUE, DISPLAYS, launchProbe, RED, submittedText, waitUntilPainted } from './probe.js';

describe.each(DISPLAYS)('a GTK 3 program on %s', (display) => {
  let desktop: Desktop;
  let probe: Program;
  const text = () => submittedText(desktop, probe);
  const expectLines = async (...lines: string[]) => {
    for (const line of lines) await probe.waitForOutput(`${line}\n`);
  };

  beforeAll(async () => {
    desktop = await startDesktop({ display, size: { width: 640, height: 480 } });
    probe = await launchProbe(desktop);
    await waitUntilPainted(desktop);
  });
  afterEach(() => desktop.keyboard.setLayout('us'));
  afterAll(() => desktop?.close());

  test('gets every printable ASCII character', async () => {
    const ascii = String.fromCharCode(...Array.from({ length: 95 }, (_, index) => index + 32));
    await desktop.keyboard.type(ascii);
    expect(await text()).toBe(ascii);
  });

  test('gets chords, with the modifier around the key', async () => {
    await desktop.keyboard.type('old');
    await desktop.keyboard.press('Control+a');
    await expectLines(
      'keydown Control_L keycode=37 mask=0',
      'keydown a keycode=38 mask=4',
      'keyup a keycode=38 mask=4',
      'keyup Control_L keycode=37 mask=4',
    );
    await desktop.keyboard.press('x', 'Space', '+', 'Shift++', 'Home', 'Shift+ArrowRight', 'Y');
    expect(await text()).toBe('Y ++');
  });

  test('sees a key held until it is released, and repeated', async () => {
    await desktop.keyboard.down('Shift');
    await desktop.keyboard.press('KeyA', 'B', 'KeyC');
    await desktop.keyboard.up('Shift');
    await desktop.keyboard.down('z');
    await expectLines('keydown z keycode=52 mask=0', 'keydown z keycode=52 mask=0');
    await desktop.keyboard.up('z');
    expect(await text()).toMatch(/^ABCzz+$/);
  });

  test('follows a layout, with AltGr and dead keys', async () => {
    await desktop.keyboard.setLayout('de');
    await desktop.keyboard.type('z@ß');
    await expectLines('keydown z keycode=29 mask=0', 'keydown at keycode=24 mask=128');
    await desktop.keyboard.press('KeyZ', 'Equal', 'e');
    expect(await text()).toBe('z@ßyé');
  });

  test('follows a switch between two layouts, and Compose', async () => {
    await desktop.keyboard.setLayout('us,ru', { options: 'grp:caps_toggle,compose:ralt' });
    await desktop.keyboard.press('Compose', 'o', 'c', 'KeyF', 'CapsLock', 'KeyF', 'Ж');
    await expectLines('keydown Cyrillic_ZHE keycode=47 mask=1');
    await desktop.keyboard.type('日');
    await desktop.keyboard.press('KeyF');
    expect(await text()).toBe('©fаЖ日а');
  });

  test('follows the lock keys', async () => {
    await desktop.keyboard.press('CapsLock', 'NumLock', 'KeyA', 'Numpad7');
    await desktop.keyboard.type('bCé');
    expect(await text()).toBe('A7bCé');
    await desktop.keyboard.setLayout('us');
    await desktop.keyboard.press('KeyA');
    expect(await text()).toBe('a');
  });

  test('gets characters that the layout lacks', async () => {
    await desktop.keyboard.type('Zoë 한글 😀 €');
    expect(await text()).toBe('Zoë 한글 😀 €');
  });

  test('gets more such characters than there are spare keys', async () => {
    for (const first of [0x4e00, 0x5e00, 0x6e00, 0x4e00]) {
      const line = String.fromCodePoint(...Array.from({ length: 35 }, (_, index) => first + index));
      await desktop.keyboard.type(line);
      expect(await text()).toBe(line);
    }
  });

  test('gets no key from a call that is refused', async () => {
    const refused = { code: 'invalid-argument' };
    await expect(desktop.keyboard.press('a', 'Return')).rejects.toThrow('The layout "us" has no key "Return"');
    await expect(desktop.keyboard.press('Control+ж')).rejects.toMatchObject(refused);
    await expect(desktop.keyboard.type('a\b')).rejects.toMatchObject(refused);
    await expect(desktop.keyboard.setLayout('atlantis')).rejects.toThrow('no keyboard layout "atlantis"');
    await expect(desktop.keyboard.up('Shift')).rejects.toMatchObject({ code: 'invalid-state' });
    await expect(desktop.pointer.click(640, 0)).rejects.toThrow('outside the 640×480 screen');
    await desktop.keyboard.type('ok');
    expect(await text()).toBe('ok');
  });

  test('gets clicks, drags and the wheel at the exact pixel', async () => {
    await desktop.pointer.click(101, 203);
    await expectLines('press 1 at 101,203', 'release 1 at 101,203');
    await desktop.pointer.click(333, 301, { count: 2 });
    await expectLines('double 1 at 333,301');
    for (const [button, number] of [
      ['middle', 2],
      ['secondary', 3],
      ['back', 8],
      ['forward', 9],
    ] as const) {
      await desktop.pointer.click(639, 479, { button });
      await expectLines(`press ${number} at 639,479`);
    }
    await desktop.pointer.move(50, 250);
    await desktop.pointer.down();
    await desktop.pointer.move(450, 350);
    await desktop.pointer.up();
    await expectLines('press 1 at 50,250', 'release 1 at 450,350');
    await desktop.pointer.wheel(0, 2);
    await desktop.pointer.wheel(-1, -1);
    await expectLines('scroll up');
    expect(probe.stdout.match(/(?<=^scroll ).*/gm)).toEqual(['down', 'down', 'left', 'up']);
  });

  test('shows in a screenshot and in its PNG', async () => {
    const screenshot = await desktop.screenshot();
    expect([screenshot.width, screenshot.height]).toEqual([640, 480]);
    expect([screenshot.pixelAt(319, 200), screenshot.pixelAt(320, 200)]).toEqual([RED, BLUE]);

    const folder = mkdtempSync(join(tmpdir(), 'mullion-screenshot-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    await screenshot.save(join(folder, 'new/screen.png'));
    const context = new Canvas(640, 480, { gpu: false }).getContext('2d');
    context.drawImage(await loadImage(join(folder, 'new/screen.png')), 0, 0);
    expect(Buffer.from(context.getImageData(0, 0, 640, 480).data).equals(Buffer.from(screenshot.data))).toBe(true);
  });
});
