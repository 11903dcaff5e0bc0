import { resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { shareDesktop } from './harness.js';

const shared = shareDesktop({ inputMethod: 'ibus:hangul' });

async function launch(backend, client) {
  const env = { MULLION_BACKEND: backend, MULLION_DEBUG: 'ime' };
  const program = await shared.desktop.launch(process.execPath, [resolve('dist/examples/languages.js')], { env });
  onTestFinished(() => program.close());
  await program.waitForOutput(`using ${client}`);
  return program;
}

test.each([
  ['x11', 'ibus'],
  ['gtk', 'gtk'],
])('the example takes Korean on the %s backend, and ends by itself in mid-composition', async (backend, client) => {
  const { keyboard } = shared.desktop;
  const program = await launch(backend, client);
  const [first, second] = ['Type in any language', 'الاسم'].map((name) => program.getByRole('textbox', { name }));
  // GTK does not say when its module has reached the daemon, so a key has to show it.
  await expect.poll(async () => (await keyboard.type('g '), (await first.state()).text)).toMatch(/ㅎ/);
  await keyboard.press('Control+a', 'Delete');
  await expect.poll(async () => (await first.state()).text).toBe('');
  await shared.desktop.run('xdotool', ['type', '--delay', '0', 'gksrmf '.repeat(10)]);
  await keyboard.type('gks\trmf ');
  await expect.poll(async () => (await first.state()).text).toBe(`${'한글 '.repeat(10)}한`);
  await expect.poll(async () => (await second.state()).text).toBe('글 ');
  await keyboard.type('gks');
  await keyboard.press('Alt+F4');
  expect(await program.waitForExit()).toMatchObject({ code: 0 });
});

test("Orca reads a paragraph's link, and what an input method committed", async () => {
  const { keyboard } = shared.desktop;
  const orca = await shared.desktop.startOrca();
  await launch('x11', 'ibus');
  await orca.waitForSpeech(/Type in any language/);
  await keyboard.type('gksrmf');
  await keyboard.press('Shift+Tab');
  await orca.waitForSpeech(/count presses.*link/);
  await keyboard.press('Tab');
  await orca.waitForSpeech(/한글/);
});
