import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, cpSync, existsSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { DISPLAYS, launchProbe, PROBE, startForTest, submittedText } from './probe.js';
import { isRunning, processesUsing } from './processes.js';

test('desktops run side by side, each with its own input and speech, and leave nothing', async () => {
  vi.stubEnv('NO_AT_BRIDGE', '1');
  onTestFinished(() => void vi.unstubAllEnvs());
  const displays = ['x11', 'x11', 'wayland'] as const;
  const desktops = await Promise.all(displays.map((display) => startForTest({ display, orca: true })));
  await Promise.all(
    desktops.map(async (desktop, index) => {
      const probe = await launchProbe(desktop);
      await desktop.orca.waitForSpeech('Message text');
      await desktop.keyboard.type(`${index}`);
      await desktop.orca.waitForSpeech(/^\d$/);
      expect(await submittedText(desktop, probe)).toBe(`${index}`);
    }),
  );

  for (const [index, desktop] of desktops.entries()) {
    expect(desktop.orca.transcript.filter((said) => /^\d$/.test(said))).toEqual([`${index}`]);
    const folder = dirname(desktop.env.HOME!);
    const components = ['display', 'window-manager', 'session-bus', 'accessibility-bus', 'orca'] as const;
    // The desktops closed before this one have not touched it.
    expect(processesUsing(folder)).toEqual(expect.arrayContaining(components.map((name) => desktop.pidOf(name))));
    await desktop.close();
    expect(processesUsing(folder)).toEqual([]);
    expect(existsSync(folder)).toBe(false);
  }
});

test("our Orca runs beside the user's own, and neither finds the other", async () => {
  // How Orca's launcher looks for others, to refuse to start or to kill them.
  const findOrcas = (...flags: string[]) =>
    execFileSync('pgrep', [...flags, '-u', `${process.geteuid!()}`, '-x', 'orca'], { encoding: 'utf8' })
      .trim()
      .split('\n')
      .map(Number);
  const users = await startForTest({ windowManager: false });
  // The stock launcher. It ends at once only if whoever runs this test has an Orca already, which serves as well.
  const stock = await users.launch('orca', ['--disable', 'speech,braille']);
  const status = ['-e', '-d', 'org.a11y.Bus', '-o', '/org/a11y/bus', '-m', 'org.freedesktop.DBus.Properties.GetAll'];
  const hasStarted = async () => (await users.run('gdbus', ['call', ...status, 'org.a11y.Status'])).includes('true');
  await expect.poll(async () => !stock.isRunning || hasStarted()).toBe(true);
  const theirs = stock.isRunning ? stock.pid : findOrcas('--oldest')[0]!;

  const ours = await startForTest({ orca: true });
  await launchProbe(ours);
  await ours.orca.waitForSpeech('Message text');
  expect(findOrcas()).toContain(theirs);
  expect(findOrcas()).not.toContain(ours.pidOf('orca'));
  await ours.close();
  expect(isRunning(theirs)).toBe(true);
});

describe('a test process of an ordinary user', () => {
  const nobody = process.geteuid!() === 0 ? { uid: 65_534, gid: 65_534 } : {};
  let copy: string;

  // The clone and Node.js may be in root's home, which no other user can read.
  beforeAll(() => {
    copy = mkdtempSync('/tmp/mullion-copy-');
    chmodSync(copy, 0o755);
    for (const path of [
      'package.json',
      'dist',
      'node_modules/koffi',
      'node_modules/@koromix',
      'node_modules/@preact',
    ]) {
      cpSync(path, join(copy, path), { recursive: true });
    }
    cpSync(dirname(PROBE), copy, { recursive: true });
    cpSync(process.execPath, join(copy, 'node'));
  });
  afterAll(() => rmSync(copy, { recursive: true }));

  test.each(DISPLAYS)('hears Orca on %s, and leaves nothing when it is killed', async (display) => {
    const owner = spawn('./node', ['owner.mjs', display, 'probe.py'], {
      ...nobody,
      cwd: copy,
      detached: true,
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    onTestFinished(() => void owner.kill('SIGKILL'));
    const [line] = await Promise.race([once(createInterface(owner.stdout), 'line'), once(owner, 'exit')]);
    const { env, pids } = JSON.parse(line);
    const folder = dirname(env.HOME);
    expect(statSync(folder).uid).not.toBe(0);
    expect(pids.filter(isRunning)).toEqual(pids);

    // Its whole process group, as a CI runner does.
    process.kill(-owner.pid!, 'SIGKILL');
    await expect.poll(() => existsSync(folder)).toBe(false);
    expect([...pids.filter(isRunning), ...processesUsing(folder)]).toEqual([]);
    if (env.DISPLAY) await expect.poll(() => existsSync(`/tmp/.X11-unix/X${env.DISPLAY.slice(1)}`)).toBe(false);
  });
});
