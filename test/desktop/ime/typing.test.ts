import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { label } from '../../../src/index.js';
import { openForm, shareDesktop } from './harness.js';

const XIM = { GTK_IM_MODULE: 'xim' };

describe.each([
  [
    'x11',
    'ibus',
    [
      ['ibus', 'its socket', {}],
      ['ibus', 'its portal', { IBUS_USE_PORTAL: '1' }],
      ['xim', 'XIM', XIM],
    ],
  ],
  [
    'x11',
    'fcitx5',
    [
      ['fcitx5', 'D-Bus', {}],
      ['xim', 'XIM', XIM],
    ],
  ],
  [
    'wayland',
    'fcitx5',
    [
      ['wayland', 'text-input-v3', {}],
      ['fcitx5', 'D-Bus', { GTK_IM_MODULE: 'fcitx' }],
    ],
  ],
])('Korean on %s with %s', (display, daemon, routes) => {
  const shared = shareDesktop({ display, inputMethod: `${daemon}:hangul` });

  describe.each(routes.map(([client, name, env]) => [name, client, env]))('through %s', (_, client, env) => {
    const open = async () => {
      const form = await openForm(shared.desktop, client, { env });
      // On text-input-v3 keys do not pass through us, so none may be sent until Fcitx5 has heard of a change of focus.
      const handedOver = async () => {
        if (client !== 'wayland') return;
        const ask = ['--print-reply', '--dest=org.fcitx.Fcitx5', '/controller', 'org.fcitx.Fcitx.Controller1.State'];
        for (let round = 0; round < 2; round++) {
          await form.window.platform.createActivationToken();
          await shared.desktop.run('dbus-send', ask);
        }
      };
      await handedOver();
      return { form, keyboard: shared.desktop.keyboard, handedOver };
    };

    test('composes in place, keeps keys in order, and undoes a commit in one step', async () => {
      const { form, keyboard } = await open();
      await keyboard.type('gks');
      await form.composes('한');
      await form.holds('');
      await keyboard.type('rmf ');
      await Promise.all([form.holds('한글 '), form.composes('')]);
      await keyboard.press('Control+z', 'Control+z');
      await form.holds('한');

      const burst = 'gksrmf 1,'.repeat(6);
      // While this thread waits, all of the keys pile up.
      if (display === 'x11') execFileSync('xdotool', ['type', '--delay', '0', burst], { env: shared.desktop.env });
      else await keyboard.type(burst);
      await form.holds(`한${'한글 1,'.repeat(6)}`);
    });

    test('leaves a composition in its field, once, after a click, a Tab or another window', async () => {
      const { form, keyboard, handedOver } = await open();
      await keyboard.type('gks');
      await form.composes('한');
      await form.click(form.fields[0]);
      await Promise.all([form.holds('한'), form.composes('')]);

      await handedOver();
      await keyboard.type('rmf');
      await form.composes('글');
      const other = await form.app.openWindow({ title: 'Other', content: label({ text: 'Other' }) });
      await Promise.all([form.holds('한글'), form.composes('')]);
      other.close();
      await expect.poll(() => form.window.active.value).toBe(true);

      await handedOver();
      await keyboard.type('1rk');
      await form.composes('가');
      await keyboard.press('Tab');
      await expect.poll(() => form.fields[1].focused).toBe(true);
      await handedOver();
      await keyboard.type('2');
      await form.holds('한글1가', '2');
    });

    test('types a commit once when it makes the app move the focus', async () => {
      const { form, keyboard } = await open();
      form.values[0].subscribe((text) => text && form.fields[1].focus());
      await keyboard.type('gks');
      await form.composes('한');
      await keyboard.type('r');
      await expect.poll(() => form.fields[1].focused).toBe(true);
      expect(form.values[0].value).toBe('한');
    });

    test('composes nothing in a password field', async () => {
      const { form, keyboard, handedOver } = await open();
      await keyboard.type('gks');
      await form.composes('한');
      await form.click(form.fields[2]);
      await expect.poll(() => form.fields[2].focused).toBe(true);
      await handedOver();
      await keyboard.type('gksrmf');
      await form.holds('한', '', 'gksrmf');
    });
  });
});

describe('Japanese with IBus', () => {
  const shared = shareDesktop({ inputMethod: 'ibus:anthy' });

  test.each([
    ['ibus', {}],
    ['xim', XIM],
  ])('converts a clause through %s', async (client, env) => {
    const form = await openForm(shared.desktop, client, { env });
    await form.warmUp();
    await shared.desktop.keyboard.type('nihongo');
    await form.composes('にほんご');
    expect(form.preedit()).toEqual({ text: 'にほんご', cursor: 4, spans: [{ start: 0, end: 4, style: 'underline' }] });
    await shared.desktop.keyboard.type(' ');
    await form.composes('日本語');
    expect(form.preedit().spans).toContainEqual({ start: 0, end: 3, style: 'highlight' });
    await shared.desktop.keyboard.type('\n\t');
    await expect.poll(() => form.fields[1].focused).toBe(true);
    await form.holds('日本語');
  });

  test('draws the preedit at the caret, and takes it away again', async () => {
    const form = await openForm(shared.desktop, 'ibus', { first: { value: 'ab' } });
    await shared.desktop.keyboard.press('End', 'ArrowLeft');
    await expect.poll(() => form.input.accessible.describe().text.selection).toEqual({ anchor: 1, caret: 1 });
    const drawn = () => form.input.picture.layer.ops.filter(({ kind }) => kind === 'text').map(({ run }) => run.text);
    const before = form.caret().x;
    await shared.desktop.keyboard.type('nihon');
    await expect.poll(drawn).toEqual(['a', 'にほ', 'nb']);
    expect(form.caret().x - before).toBeGreaterThan(2 * form.input.font.size);
    await shared.desktop.keyboard.press('Escape');
    await expect.poll(drawn).toEqual(['ab']);
    expect(form.caret().x).toBe(before);
  });
});

describe.each([
  ['x11', 'ibus:libpinyin', 'ibus', {}],
  ['wayland', 'fcitx5:pinyin', 'fcitx5', { GTK_IM_MODULE: 'fcitx' }],
])('Chinese on %s with %s', (display, inputMethod, client, env) => {
  const shared = shareDesktop({ display, inputMethod });

  test('with no panel, the candidates are drawn below the caret and can be clicked', async () => {
    const { keyboard, pointer } = shared.desktop;
    const form = await openForm(shared.desktop, client, { env });
    await form.warmUp();
    await keyboard.type('nihao ');
    await form.holds('你好');
    await keyboard.type('a');
    await expect.poll(() => form.candidates()?.items.some(({ text }) => text === '啊')).toBe(true);
    const { text } = form.candidates().items[2];
    expect(form.window.accessibilityTree()).toContain(`option "${text}"`);

    const find = (node) => (node.describe().name === text ? [node] : (node.describe().children ?? []).flatMap(find));
    const [option] = find(form.window.accessible);
    const backgroundBelowCaret = async () => {
      const { x, y } = form.window.accessible.describe().children.at(-1).bounds();
      const screenshot = await shared.desktop.screenshot();
      return y >= form.caret().y + form.caret().height && screenshot.pixelAt(...form.onScreen({ x: x + 2, y: y + 12 }));
    };
    await expect.poll(backgroundBelowCaret).toEqual([255, 255, 255, 255]);
    const { x, y, width, height } = option.bounds();
    await pointer.click(...form.onScreen({ x: x + width / 2, y: y + height / 2 }));
    await form.holds(`你好${text}`);
    await expect.poll(() => form.window.accessibilityTree()).not.toContain('listbox');
  });
});

describe('Chinese with Fcitx5 and its own panel', () => {
  const shared = shareDesktop({ inputMethod: 'fcitx5:pinyin' });

  test.each([
    ['fcitx5', {}],
    ['xim', XIM],
  ])('goes through %s, and we draw no list', async (client, env) => {
    const form = await openForm(shared.desktop, client, { env });
    await form.warmUp();
    await shared.desktop.keyboard.type('nihao');
    await form.composes('ni hao');
    expect(form.candidates()).toBeUndefined();
    await shared.desktop.keyboard.type(' ');
    await form.holds('你好');
  });
});
