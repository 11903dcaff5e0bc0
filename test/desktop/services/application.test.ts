import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startDaemon } from '../dbus/daemon.js';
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
  watchCalls,
  write,
} from './support.js';

const desktop = shareDesktop();

/** Starts python3-dbusmock, and waits until it owns `name`. */
async function startMock(name: string, args: string[], systemBus?: string) {
  const env = systemBus ? { DBUS_SYSTEM_BUS_ADDRESS: systemBus } : {};
  const mock = await desktop().launch('/usr/bin/python3', ['-u', '-m', 'dbusmock', ...args], { env });
  onTestFinished(() => mock.close('SIGKILL'));
  const bus = await connect({ env: { DBUS_SESSION_BUS_ADDRESS: systemBus ?? desktop().env.DBUS_SESSION_BUS_ADDRESS } });
  await Promise.race([
    new Promise((resolve) => bus.watchOwner(name, (owner) => owner && resolve(owner))),
    mock.waitForExit().then(() => Promise.reject(new Error(`Is python3-dbusmock installed?\n${mock.stderr}`))),
  ]);
  const call = (path, method, ...values) =>
    desktop().run(
      'gdbus',
      ['call', systemBus ? '--system' : '--session', '-d', name, '-o', path, '-m', method, ...values],
      { env },
    );
  return Object.assign(mock, { call });
}

describe('a single instance', () => {
  const claim = (args: string[]) =>
    `const isFirst = await services.application.claimInstance({ args: ${JSON.stringify(args)}, onActivate: (a) => console.log(JSON.stringify(a)) });
     console.log(isFirst ? 'first' : 'forwarded'); if (isFirst) process.stdin.resume();`;
  const launch = async (args: string[] = [], options = {}) => {
    const program = await launchScript(desktop(), claim(args), options);
    onTestFinished(() => program.close('SIGKILL'));
    return program;
  };

  test("gets the second one's arguments, and the desktop's requests", async () => {
    const activations: unknown[] = [];
    const { application } = servicesOn(desktop());
    expect(await application.claimInstance({ onActivate: (each) => activations.push(each) })).toBe(true);
    const args = [AWKWARD, '', 'a\nb'];
    const second = await launch(args, { env: { XDG_ACTIVATION_TOKEN: 'token' } });
    expect([await second.waitForExit(), second.stdout]).toEqual([{ code: 0, signal: null }, 'forwarded\n']);
    const path = join(newFolder(desktop()), 'é %41.txt');
    await desktop().run('gapplication', ['launch', ID, pathToFileURL(path).href, 'https://example.invalid/a%20b']);
    await desktop().run('gapplication', ['action', ID, 'new-window']);
    expect(activations).toEqual([
      { args, cwd: process.cwd(), activationToken: 'token' },
      { args: [path, 'https://example.invalid/a%20b'] },
      { args: [], action: 'new-window' },
    ]);
  });

  test('of several that start together, one is first and hears the others', async () => {
    const programs = await Promise.all(['a', 'b', 'c'].map((name) => launch([name])));
    const roles = await Promise.all(programs.map(async (each) => (await each.waitForOutput(/first|forwarded/))[0]));
    expect(roles.toSorted()).toEqual(['first', 'forwarded', 'forwarded']);
    const first = programs[roles.indexOf('first')]!;
    await expect.poll(() => first.stdout.match(/"args"/g)).toHaveLength(2);
    first.endInput();
    expect((await first.waitForExit()).code).toBe(0);
  });

  test('a hung first instance is a timeout, and one killed in mid-call is succeeded', async () => {
    const first = await launch();
    await first.waitForOutput('first');
    hang(first.pid);
    const options = { args: [], onActivate() {} };
    await expect(servicesOn(desktop(), { timeout: SHORT }).application.claimInstance(options)).rejects.toEqual(
      failure('timeout'),
    );
    const { result } = await onceSent(desktop(), 'Activate', () =>
      servicesOn(desktop()).application.claimInstance(options),
    );
    await first.close('SIGKILL');
    expect(await result).toBe(true);
  });

  test('a second instance whose folder has been removed still forwards its arguments', async () => {
    const activations: unknown[] = [];
    await servicesOn(desktop()).application.claimInstance({ onActivate: (each) => activations.push(each) });
    const folder = JSON.stringify(newFolder(desktop()));
    const leave = `process.chdir(${folder}); (await import('node:fs')).rmdirSync(${folder});`;
    const second = await launchScript(desktop(), leave + claim(['a']));
    expect([(await second.waitForExit()).code, activations]).toEqual([0, [{ args: ['a'] }]]);
  });

  test('with no bus, each instance is the only one', async () => {
    const env = { DBUS_SESSION_BUS_ADDRESS: `unix:path=${newFolder(desktop())}/none` };
    expect(await servicesOn(desktop(), { env }).application.claimInstance({ onActivate() {} })).toBe(true);
  });
});

describe('inhibiting', () => {
  const SAVER = 'org.freedesktop.ScreenSaver';
  const GNOME = 'org.gnome.SessionManager';
  const startInhibitor = async (name, signature) => {
    const path = `/${name.replaceAll('.', '/')}`;
    const template = join(newFolder(desktop()), 'template.py');
    const lines = [`BUS_NAME = MAIN_IFACE = '${name}'`, `MAIN_OBJ = '${path}'`, 'SYSTEM_BUS = False'];
    write(
      template,
      [...lines, `def load(mock, _): mock.AddMethod('', 'Inhibit', '${signature}', 'u', 'ret = 7')`, ''].join('\n'),
    );
    return startMock(name, ['--template', template]);
  };

  test('logind holds each kind until it is released', async () => {
    const { address } = await startDaemon();
    const logind = await startMock('org.freedesktop.login1', ['--template', 'logind'], address);
    const list = () => logind.call('/org/freedesktop/login1', 'org.freedesktop.login1.Manager.ListInhibitors');
    const services = servicesOn(desktop(), { env: { DBUS_SYSTEM_BUS_ADDRESS: address } });
    const idle = await services.application.inhibit('idle', { reason: 'Video' });
    await services.application.inhibit('suspend', { reason: 'Backup' });
    expect(await list()).toMatch(/'idle', 'Test', 'Video', 'block'.*'sleep', 'Test', 'Backup', 'block'/);
    idle.release();
    idle.release();
    await expect.poll(list).toMatch(/^(?!.*Video).*Backup/);
    await services.close();
    await expect.poll(list).not.toContain('Backup');
  });

  test('GNOME is asked first, and its client leaves the bus at release', async () => {
    const [gnome, saver] = await Promise.all([startInhibitor(GNOME, 'susu'), startInhibitor(SAVER, 'ss')]);
    const monitor = await watchCalls(desktop(), 'Inhibit', 'NameOwnerChanged');
    const inhibitor = await servicesOn(desktop()).application.inhibit('suspend', { reason: 'Backup' });
    await gnome.waitForOutput(`Inhibit "${ID}" 0 "Backup" 4`);
    const [, client] = await monitor.waitForOutput(/sender=(\S+) .*member=Inhibit/);
    inhibitor.release();
    await monitor.waitForOutput(new RegExp(`string "${client}"\\s+string ""`));
    expect(saver.stdout).not.toContain('Inhibit');
  });

  test('a screen saver that is absent, hung, then restarted', async () => {
    const { application } = servicesOn(desktop());
    await expect(application.inhibit('idle', { reason: 'Video' })).rejects.toEqual(
      failure('unavailable', /Cannot inhibit idle/),
    );
    const saver = await startInhibitor(SAVER, 'ss');
    await application.inhibit('idle', { reason: 'Video' });
    hang(saver.pid);
    await expect(
      servicesOn(desktop(), { timeout: SHORT }).application.inhibit('idle', { reason: 'Late' }),
    ).rejects.toEqual(failure('timeout'));
    await saver.close('SIGKILL');
    const next = await startInhibitor(SAVER, 'ss');
    await next.waitForOutput(`Inhibit "${ID}" "Video"`);
    expect(next.stdout).not.toContain('Late');
  });

  test('in a sandbox, the portal passes it on and tells of the network', async () => {
    const saver = await startInhibitor(SAVER, 'ss');
    await desktop().startService('portal');
    onTestFinished(() => kill(desktop(), 'portal'));
    const { application } = servicesOn(desktop(), { env: { FLATPAK_ID: ID } });
    const monitor = await watchCalls(desktop(), 'UnInhibit');
    const inhibitor = await application.inhibit('idle', { reason: 'Video' });
    await saver.waitForOutput(/Inhibit .*"Video"/);
    inhibitor.release();
    await monitor.waitForOutput(/member=UnInhibit\s+uint32 7/);

    await Promise.all([application.network.ready, application.power.ready]);
    const portal = ['-e', '-d', 'org.freedesktop.portal.Desktop', '-o', '/org/freedesktop/portal/desktop'];
    const connectivity = await desktop().run('gdbus', [
      'call',
      ...portal,
      '-m',
      'org.freedesktop.portal.NetworkMonitor.GetConnectivity',
    ]);
    expect(application.network.online.value).toBe(connectivity.includes('uint32 4'));
    expect(application.power.powerSaver.value).toBe(false);
  });
});

describe('the machine', () => {
  const MANAGER = 'org.freedesktop.NetworkManager';
  const UPOWER = 'org.freedesktop.UPower';
  const SET = 'org.freedesktop.DBus.Properties.Set';

  test('the network follows NetworkManager, also one that is absent, hung or restarted', async () => {
    const { address } = await startDaemon();
    const env = { DBUS_SYSTEM_BUS_ADDRESS: address };
    const { network } = servicesOn(desktop(), { env }).application;
    await network.ready;
    expect(network.online.value).toBeUndefined();
    const manager = await startMock(MANAGER, ['--template', 'networkmanager'], address);
    await expect.poll(() => network.online.value).toBe(true);
    const path = '/org/freedesktop/NetworkManager';
    await manager.call(path, 'org.freedesktop.DBus.Mock.AddProperty', MANAGER, 'Metered', '<uint32 3>');
    await manager.call(path, SET, MANAGER, 'State', '<uint32 60>');
    await expect.poll(() => [network.online.value, network.metered.value]).toEqual([false, true]);

    const wake = hang(manager.pid);
    const late = servicesOn(desktop(), { env, timeout: SHORT }).application.network;
    await late.ready;
    expect(late.online.value).toBeUndefined();
    wake();
    await expect.poll(() => late.online.value).toBe(false);
    await manager.close('SIGKILL');
    await expect.poll(() => network.online.value).toBeUndefined();
  });

  test('power follows UPower and the power profile, and keeps no program running', async () => {
    const { address } = await startDaemon();
    const env = { DBUS_SYSTEM_BUS_ADDRESS: address };
    const [upower, profiles] = await Promise.all([
      startMock(UPOWER, ['--template', 'upower'], address),
      startMock('net.hadess.PowerProfiles', ['--template', 'power_profiles_daemon'], address),
    ]);
    const { power } = servicesOn(desktop(), { env }).application;
    const read = () => [power.onBattery.value, power.batteryLevel.value, power.powerSaver.value];
    await power.ready;
    expect(read()).toEqual([false, undefined, false]);
    await upower.call('/org/freedesktop/UPower', SET, UPOWER, 'OnBattery', '<true>');
    for (const property of [
      ['IsPresent', '<true>'],
      ['Percentage', '<42.0>'],
    ]) {
      await upower.call('/org/freedesktop/UPower/devices/DisplayDevice', SET, `${UPOWER}.Device`, ...property);
    }
    await profiles.call(
      '/net/hadess/PowerProfiles',
      SET,
      'net.hadess.PowerProfiles',
      'ActiveProfile',
      '<"power-saver">',
    );
    await expect.poll(read).toEqual([true, 0.42, true]);

    const source = 'const { power } = services.application; await power.ready; console.log(power.batteryLevel.value)';
    const program = await launchScript(desktop(), source, { env });
    expect([(await program.waitForExit()).code, program.stdout]).toEqual([0, '0.42\n']);
  });

  test("the folders are those that xdg-user-dirs has set, and the app's own", async () => {
    const { HOME, XDG_STATE_HOME } = desktop().env;
    const pictures = join(HOME!, 'My é $pictures');
    await desktop().run('xdg-user-dirs-update', ['--set', 'PICTURES', pictures]);
    await desktop().run('xdg-user-dirs-update', ['--set', 'MUSIC', HOME!]);
    const { application } = servicesOn(desktop(), {
      env: { XDG_CACHE_HOME: 'relative', XDG_CURRENT_DESKTOP: 'ubuntu:GNOME' },
    });
    expect(application).toMatchObject({ desktop: 'gnome', sandbox: undefined });
    expect(application.folders).toMatchObject({
      pictures,
      music: undefined,
      state: join(XDG_STATE_HOME!, ID),
      cache: join(HOME!, '.cache', ID),
    });
  });
});
