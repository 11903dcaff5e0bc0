import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { encodePng } from '../../../services/image.js';
import { startForTest } from '../testing/probe.js';
import {
  AWKWARD,
  connect,
  failure,
  hang,
  ID,
  kill,
  launchScript,
  newFolder,
  onceSent,
  servicesOn,
  shareDesktop,
  SHORT,
  write,
} from './support.js';

const COLOR = [10, 200, 90, 255];
const image = { width: 32, height: 32, data: Uint8Array.from({ length: 32 * 32 * 4 }, (_, at) => COLOR[at % 4]!) };

describe.each([
  { way: 'dunst', env: {} },
  { way: 'the portal, in a sandbox', env: { FLATPAK_ID: ID } },
])('through $way', ({ env }) => {
  const desktop = shareDesktop({ notifications: true, portal: 'FLATPAK_ID' in env });
  const showsImage = async () =>
    Buffer.from((await desktop().screenshot()).data).includes(Buffer.from([...COLOR, ...COLOR]));

  test('each press goes to the handler of its own notification', async () => {
    const { notifications } = servicesOn(desktop(), { env });
    const pressed: string[] = [];
    for (const title of ['First', 'Second']) {
      const actions = ['Yes', 'No'].map((label) => ({ label, onPress: () => pressed.push(`${title} ${label}`) }));
      await notifications.show({ title, actions, urgency: 'critical', onPress: () => pressed.push(title) });
    }
    const [first, second] = [
      await desktop().notifications.waitFor('First'),
      await desktop().notifications.waitFor('Second'),
    ];
    expect(first).toMatchObject({ actions: ['No', 'Yes'], urgency: 'critical' });
    await second.press('No');
    await expect.poll(() => pressed).toEqual(['Second No']);
    await first.press();
    await expect.poll(() => pressed).toEqual(['Second No', 'First']);
    await desktop().notifications.dismissAll();
  });

  test('pixels and image files reach the screen', async () => {
    const { notifications } = servicesOn(desktop(), { env });
    const icon = write(join(newFolder(desktop()), 'é %41.png'), encodePng(image));
    for (const picture of [{ image }, { icon }]) {
      const notification = await notifications.show({ title: 'Picture', ...picture });
      await expect.poll(showsImage).toBe(true);
      await notification.close();
      await expect.poll(showsImage).toBe(false);
    }
  });

  // Last, as xdg-desktop-portal-gtk 1.14 crashes at the next notification after one that was replaced and closed.
  test('replaces in place, and closes', async () => {
    const onClose = vi.fn();
    const notification = await servicesOn(desktop(), { env }).notifications.show({
      title: 'Copying',
      body: '1%',
      onClose,
    });
    const { id } = await desktop().notifications.waitFor('1%');
    await notification.update({ body: '99%' });
    expect(await desktop().notifications.waitFor('99%')).toMatchObject({ id, title: 'Copying' });
    await notification.close();
    await notification.close();
    expect(onClose.mock.calls).toEqual([['closed']]);
    await expect.poll(() => desktop().run('dunstctl', ['count', 'displayed'])).toBe('0\n');
  });
});

describe('dunst', () => {
  const desktop = shareDesktop({ notifications: true });

  test('text arrives as given, with its category and icon', async () => {
    const { notifications } = servicesOn(desktop());
    const content = {
      title: AWKWARD,
      body: `${AWKWARD}\n</b> & more`,
      category: 'email.arrived',
      icon: 'mail-unread',
      urgency: 'low',
    } as const;
    expect(await notifications.capabilities()).toEqual(expect.arrayContaining(['actions', 'body-markup']));
    await notifications.show(content);
    expect(await desktop().notifications.waitFor('& more')).toMatchObject({ ...content, appName: 'Test' });
  });

  test('tells why a notification closed, and shows a closed one anew', async () => {
    const notification = await servicesOn(desktop()).notifications.show({ title: 'Brief', expiresAfter: 1 });
    expect(await notification.waitForClose()).toBe('expired');
    await notification.update({ expiresAfter: Infinity });
    const closed = notification.waitForClose();
    await desktop().notifications.dismissAll();
    expect(await closed).toBe('dismissed');
  });

  test("a handler's error goes to the sink, and another client's signal goes nowhere", async () => {
    const services = servicesOn(desktop());
    const onClose = vi.fn();
    await services.notifications.show({ title: 'Guarded', onClose, onPress: () => Promise.reject(new Error('Oops')) });
    const shown = await desktop().notifications.waitFor('Guarded');
    const other = await connect(desktop());
    const from = { path: '/org/freedesktop/Notifications', interface: 'org.freedesktop.Notifications' };
    other.emit({ ...from, member: 'NotificationClosed', signature: 'uu', body: [shown.id, 1] });
    await other.requestName('org.example.Other');
    await shown.press();
    await expect.poll(() => services.errors).toEqual([new Error('Oops')]);
    expect(onClose).not.toHaveBeenCalledWith('expired');
    services.errors.length = 0;
  });

  test('a program ends with a notification on show, unless it waits for it', async () => {
    const show = `await services.notifications.show({ title: 'Bye', onPress: () => console.log('pressed') })`;
    expect((await (await launchScript(desktop(), show)).waitForExit()).code).toBe(0);
    const waiting = await launchScript(desktop(), `console.log(await (${show.replace('Bye', 'Stay')}).waitForClose())`);
    await (await desktop().notifications.waitFor('Stay')).press();
    await waiting.waitForOutput('pressed');
    await desktop().notifications.dismissAll();
    expect((await waiting.waitForExit()).code).toBe(0);
    expect(waiting.stdout).toBe('pressed\ndismissed\n');
  });
});

test('a server that reads no markup gets the body unescaped', async () => {
  const desktop = await startForTest();
  const config = write(join(newFolder(desktop), 'dunstrc'), '[global]\nmarkup = no\n');
  const dunst = await desktop.launch('dunst', ['-print', '-config', config]);
  const { notifications } = servicesOn(desktop);
  await expect.poll(() => notifications.capabilities()).not.toContain('body-markup');
  await notifications.show({ title: 'Plain', body: '<b> & </b>' });
  await dunst.waitForOutput("body: '<b> & </b>'");
});

test('a server that is absent, hung, killed in mid-call, then back', async () => {
  const desktop = await startForTest();
  const { notifications } = servicesOn(desktop);
  await expect(notifications.show({ title: 'Absent' })).rejects.toEqual(failure('unavailable', /such as dunst/));

  await desktop.startService('notifications');
  const stale = vi.fn();
  const old = await notifications.show({ title: 'Old', onPress: stale });
  const { id } = await desktop.notifications.waitFor('Old');
  hang(desktop.pidOf('notifications'));
  await expect(servicesOn(desktop, { timeout: SHORT }).notifications.show({ title: 'Hung' })).rejects.toEqual(
    failure('timeout'),
  );
  const { result } = await onceSent(desktop, 'Notify', () => notifications.show({ title: 'Killed' }));
  await kill(desktop, 'notifications');
  await expect(result).rejects.toEqual(failure('unavailable'));
  expect(await old.waitForClose()).toBe('lost');

  await desktop.startService('notifications');
  const fresh = vi.fn();
  await notifications.show({ title: 'New', onPress: fresh });
  const shown = await desktop.notifications.waitFor('New');
  expect(shown.id).toBe(id);
  await old.close();
  await shown.press();
  await expect.poll(() => fresh.mock.calls.length).toBe(1);
  expect(stale).not.toHaveBeenCalled();
});
