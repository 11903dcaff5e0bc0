import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { variant } from '../../../core/dbus/signature.js';
import { signal } from '../../../services/index.js';
import { AWKWARD, connect, failure, hang, launchScript, servicesOn, shareDesktop, SHORT, write } from './support.js';

const GREEN = [10, 200, 90, 255];
const ORANGE = [250, 120, 20, 255];
const ICON = [10, 15] as const;
const WATCHER = 'org.kde.StatusNotifierWatcher';

const square = (color) => ({
  width: 30,
  height: 30,
  data: Uint8Array.from({ length: 3600 }, (_, at) => color[at % 4]),
});

describe('waybar', () => {
  // waybar 0.12 exits if the bus knows of a portal and fails to start it.
  const desktop = shareDesktop({ display: 'wayland', size: { width: 500, height: 400 }, portal: true });
  const shown = async () => (await desktop().screenshot()).pixelAt(ICON[0] - 5, ICON[1] - 5);

  async function startBar({ onTestFinished }) {
    const settings = { height: 30, 'modules-left': ['tray'], tray: { 'icon-size': 30 } };
    const config = write(join(desktop().env.HOME!, 'bar.json'), JSON.stringify(settings));
    const style = write(join(desktop().env.HOME!, 'bar.css'), '* { padding: 0; }');
    const bar = await desktop().launch('waybar', ['--config', config, '--style', style]);
    onTestFinished(() => bar.close('SIGKILL'));
    const bus = await connect(desktop());
    await new Promise((resolve) => bus.watchOwner(WATCHER, (owner) => owner && resolve(owner)));
    return bar;
  }

  test('shows the icon and tooltip, follows them, takes presses and leaves', async (context) => {
    await startBar(context);
    const [icon, tooltip, onPress] = [signal(square(GREEN)), signal('Old'), vi.fn()];
    const item = await servicesOn(desktop()).tray.show({ icon, tooltip: () => tooltip.value, onPress });
    expect(item.visible.value).toBe(true);
    await expect.poll(shown).toEqual(GREEN);
    tooltip.value = AWKWARD;
    icon.value = square(ORANGE);
    await expect.poll(shown).toEqual(ORANGE);
    await desktop().pointer.move(...ICON);
    await desktop().pointer.move(12, 16);
    // GTK puts no tooltip on the accessibility bus. Only the whole text, as valid markup, makes its dark box this wide.
    await expect.poll(async () => (await desktop().screenshot()).pixelAt(280, 42)[0]).toBeLessThan(30);
    await desktop().pointer.click(...ICON);
    await expect.poll(() => onPress.mock.calls.length).toBe(1);
    item.close();
    await expect.poll(shown).not.toEqual(ORANGE);
    expect(item.visible.value).toBe(false);
  });

  test('the menu has check items and submenus, and changes live', async (context) => {
    await startBar(context);
    const [muted, recent, pressed] = [signal(false), signal(['a_b.txt']), [] as string[]];
    await servicesOn(desktop()).tray.show({
      icon: square(GREEN),
      menu: [
        { label: 'Mute', checked: muted },
        { label: 'Play', disabled: muted, icon: square(ORANGE), onPress: () => pressed.push('Play') },
        'separator',
        { label: 'Recent', items: () => recent.value.map((label) => ({ label, onPress: () => pressed.push(label) })) },
      ],
    });
    const entry = (name) => desktop().getByRole(name === 'Mute' ? 'menuitemcheckbox' : 'menuitem', { name });
    // sway gives a bar's menu no keyboard, and does not tell where it is.
    const rowAt = (index) => ICON[1] + 12 + 23.5 * index;
    const openMenu = async () => {
      await entry('Mute').waitFor({ state: 'hidden' });
      await desktop().pointer.click(...ICON, { button: 'secondary' });
      await entry('Recent').waitFor();
    };
    await expect.poll(shown).toEqual(GREEN);
    await openMenu();
    await desktop().pointer.click(60, rowAt(0));
    await expect.poll(() => muted.value).toBe(true);

    recent.value = [AWKWARD, 'a_b.txt'];
    await openMenu();
    await expect.poll(() => entry('Play').state()).toMatchObject({ disabled: true });
    expect(await entry('Mute').state()).toMatchObject({ checked: true });
    await desktop().pointer.click(60, rowAt(2));
    await entry(AWKWARD).waitFor();
    await desktop().pointer.move(170, rowAt(2));
    await desktop().pointer.click(170, rowAt(3));
    await expect.poll(() => pressed).toEqual(['a_b.txt']);
  });

  test('a press that crosses a change reaches no other item, and a bad menu keeps the last', async (context) => {
    await startBar(context);
    const [labels, pressed] = [signal(['Save', 'Delete']), [] as string[]];
    const services = servicesOn(desktop());
    await services.tray.show({
      icon: 'folder',
      menu: () => labels.value.map((label) => ({ label, onPress: () => pressed.push(label) })),
    });
    const bus = await connect(desktop());
    const watcher = {
      destination: WATCHER,
      path: '/StatusNotifierWatcher',
      interface: 'org.freedesktop.DBus.Properties',
    };
    const [{ value }] = await bus.call({
      ...watcher,
      member: 'Get',
      signature: 'ss',
      body: [WATCHER, 'RegisteredStatusNotifierItems'],
      returns: 'v',
    });
    const menu = { destination: value[0].split('/')[0], path: '/MenuBar', interface: 'com.canonical.dbusmenu' };
    const [, [, , children]] = await bus.call({
      ...menu,
      member: 'GetLayout',
      signature: 'iias',
      body: [0, -1, []],
      returns: 'u(ia{sv}av)',
    });
    const [save, remove] = children.map((child) => child.value[0]);
    const press = (id) =>
      bus.call({ ...menu, member: 'Event', signature: 'isvu', body: [id, 'clicked', variant('i', 0), 0] });

    labels.value = ['Delete'];
    await expect(press(save)).rejects.toThrow(`no item ${save}`);
    labels.value = [''];
    await press(remove);
    expect(pressed).toEqual(['Delete']);
    expect(services.errors.splice(0)).toEqual([failure('invalid-argument', /label/)]);
  });

  test('the item waits for a bar that is absent, hung, or killed and restarted', async (context) => {
    const { tray } = servicesOn(desktop(), { timeout: SHORT });
    const first = await tray.show({ icon: square(GREEN) });
    expect(first.visible.value).toBe(false);
    const bar = await startBar(context);
    await expect.poll(shown).toEqual(GREEN);
    first.close();

    const wake = hang(bar.pid);
    const second = await tray.show({ icon: square(ORANGE) });
    expect(second.visible.value).toBe(false);
    wake();
    await expect.poll(shown).toEqual(ORANGE);
    await expect.poll(() => second.visible.value).toBe(true);

    await bar.close('SIGKILL');
    await expect.poll(() => second.visible.value).toBe(false);
    await expect.poll(shown).not.toEqual(ORANGE);
    await startBar(context);
    await expect.poll(shown).toEqual(ORANGE);
  });

  test('only keepAlive keeps a program running', async (context) => {
    await startBar(context);
    const brief = await launchScript(desktop(), `await services.tray.show({ icon: 'folder' })`);
    expect((await brief.waitForExit()).code).toBe(0);
    const icon = `{ width: 1, height: 1, data: new Uint8Array([${GREEN}]) }`;
    const resident = await launchScript(
      desktop(),
      `const item = await services.tray.show({ icon: ${icon}, keepAlive: true, onPress: () => item.close() })`,
    );
    await expect.poll(shown).toEqual(GREEN);
    await desktop().pointer.click(...ICON);
    expect((await resident.waitForExit()).code).toBe(0);
  });
});
