import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { ownDesktop } from '../x11/harness.js';
import { hear, releaseOf } from '../wording.js';

const example = (name) => fileURLToPath(new URL(`../../../dist/examples/${name}.js`, import.meta.url));
const LIST_APPS = 'import pyatspi; print(*sorted(app.name for app in pyatspi.Registry.getDesktop(0)), sep="\\n")';

test('with a library of the X11 backend unusable, the factory falls back to GTK, which keeps its variables to itself', async () => {
  const desktop = await ownDesktop();
  writeFileSync(join(desktop.env.HOME, 'libxkbcommon-x11.so.0'), '');
  const script = `
    import { createBackend } from 'mullion/platform';
    const backend = await createBackend();
    console.log(backend.name, process.env.NO_AT_BRIDGE, process.env.GDK_BACKEND);
    await createBackend({ backend: 'gtk', env: { DISPLAY: ':none' } }).catch(({ message }) => console.log(message));`;
  const options = { env: { LD_LIBRARY_PATH: desktop.env.HOME }, cwd: process.cwd() };
  const output = await desktop.run(process.execPath, ['--input-type=module', '--eval', script], options);
  expect(output).toMatch(/^gtk undefined undefined\n[^]*only one display/);
});

test.each(['x11', 'wayland'])(
  'on %s Orca follows Tab through a page, and the app is on the bus once',
  async (display) => {
    const desktop = await ownDesktop({ display, buses: true, windowManager: true, orca: true });
    const { keyboard, orca } = desktop;
    const program = await desktop.launch(process.execPath, [example('web-view')]);
    await orca.waitForSpeech(/Address/);
    await program.getByText('Loaded').waitFor();
    const press = async (key, speech) => {
      // The page's events come from WebKit's own process, which the kit does not wait for.
      await orca.waitUntilQuiet({});
      await keyboard.press(key);
      await hear(orca, speech);
    };
    await press('Tab', { 43: [/Page panel/], 48: [/^Page$/] });
    // WebKit moves the caret before the focus, and Orca from 47 on may then follow in silence. That it has followed
    // shows in what it says for the next character.
    await press('Tab', { 43: [/Your name entry/], 47: [/^tab$/] });
    await press('z', /^z$/m);
    // Having followed in silence, Orca is still in browse mode, where it would take the q for a command.
    if (releaseOf(orca) >= 47) await orca.setMode('focus');
    await press('Tab', { 43: [/Secret word password text/], 47: [/^tab$/] });
    await press('q', /•|bullet/);
    await press('Tab', /Greet the app push button/);
    await keyboard.press('Enter');
    await program.getByText('The page says {"name":"z"}').waitFor();
    await press('Tab', /Reload push button/);
    expect(orca.transcript).not.toContain('q');
    const apps = (await desktop.run('/usr/bin/python3', ['-c', LIST_APPS])).trim().split('\n');
    expect(apps.filter((name) => name !== 'orca')).toEqual(['Web view']);
    await (display === 'x11' ? keyboard.press('Alt+F4') : desktop.run('swaymsg', ['kill']));
    expect(await program.waitForExit()).toEqual({ code: 0, signal: null });
  },
);
