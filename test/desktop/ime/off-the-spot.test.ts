import { mkdirSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { label } from '../../../src/index.js';
import { openForm, ownDesktop } from './harness.js';

/** As Fcitx5 is by default, which `startInputMethod` changes: its XIM server shows the composition itself. */
async function startFcitx(desktop, engine) {
  const folder = `${desktop.env.XDG_CONFIG_HOME}/fcitx5`;
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/config`, '[Behavior]\nActiveByDefault=True\nShowInputMethodInformation=False\n');
  const items = `[Groups/0/Items/0]\nName=keyboard-us\n[Groups/0/Items/1]\nName=${engine}\n`;
  writeFileSync(`${folder}/profile`, `[Groups/0]\nName=Default\nDefault Layout=us\nDefaultIM=${engine}\n${items}`);
  await desktop.launch('fcitx5', ['--disable=notificationitem,notifications,kimpanel,cloudpinyin']);
}

test.each([
  ['hangul', 'gks', '한'],
  ['pinyin', 'nihao', 'nihao'],
])(
  '%s that an XIM server shows itself stays in its field after a click or another window',
  async (engine, keys, text) => {
    const desktop = await ownDesktop();
    const { keyboard } = desktop;
    const env = { XMODIFIERS: '@im=fcitx', MULLION_INPUT_METHOD: 'xim' };
    // It would show an Enter that got through.
    const form = await openForm(desktop, undefined, { env, first: { multiline: true } });
    await startFcitx(desktop, engine);
    await form.uses('xim');
    // It answers once it has loaded the engine, which may take longer than a key may wait.
    await keyboard.type('1');
    await form.holds('1');
    await form.uses('xim');
    form.values[0].value = '';

    await keyboard.type(keys);
    await form.click(form.fields[1]);
    await form.holds(text);
    expect(form.preedit().text).toBe('');
    await keyboard.type(keys);
    await form.click(form.fields[0]);
    await form.holds(text, text);

    await keyboard.type(keys);
    await form.app.openWindow({ title: 'Other', content: label({ text: 'Other' }) });
    await form.holds(text + text, text);
  },
);
