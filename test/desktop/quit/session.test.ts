import { describe, expect, test } from 'vitest';
import { hang, watchCalls } from '../services/support.js';
import { startForTest } from '../testing/probe.js';
import { endedBy, ID, launchApp, startGnomeSession } from './support.js';

const SLOW = `app.on('quit', async (event) => { console.log('saving'); await gate; save(event); })`;

describe.each([
  ["GNOME's session manager", false],
  ['the portal, in a sandbox', true],
])('through %s', (_, isSandboxed) => {
  async function logIn(source: string) {
    const desktop = await startForTest();
    const session = await startGnomeSession(desktop);
    if (isSandboxed) await desktop.startService('portal');
    const calls = await watchCalls(desktop, 'RegisterClient', 'StateChanged', 'QueryEndResponse', 'CancelEndSession');
    const program = await launchApp(desktop, source, { env: isSandboxed ? { FLATPAK_ID: ID } : {} });
    await calls.waitForOutput(isSandboxed ? 'member=StateChanged' : `string "${ID}"`);
    return { desktop, session, program, calls };
  }

  test('a logout that is cancelled changes nothing, and one that goes ahead is saved for', async () => {
    const { session, program, calls } = await logIn(SLOW);
    expect(await session.askToLogOut(), 'who holds the logout up').toEqual([]);
    if (isSandboxed) await calls.waitForOutput('member=QueryEndResponse');
    await session.answer('Canceled');
    await calls.waitForOutput('member=CancelEndSession');
    await session.askToLogOut();
    expect(program.stdout).toBe('');

    await session.answer('ConfirmedLogout');
    await program.waitForOutput('saving');
    program.endInput();
    expect(await program.waitForExit()).toEqual(endedBy('SIGTERM'));
    expect(program.stdout).toBe('saving\nsaved session-end\n');
    expect((await session.manager.waitForExit()).code).toBe(0);
  });
});

test('the session waits for the save, which outlasts the display and SIGTERM', async () => {
  const desktop = await startForTest();
  const session = await startGnomeSession(desktop);
  const before = await session.clients();
  const program = await launchApp(desktop, SLOW);
  await expect.poll(session.clients).toBe(before + 1);
  await session.askToLogOut();
  await session.answer('ConfirmedLogout');
  await program.waitForOutput('saving');
  expect(await session.clients(), 'clients that the session still has').toBe(before + 1);
  process.kill(desktop.pidOf('display'), 'SIGKILL');
  await program.waitForOutput('error: Lost the x11 display');
  process.kill(program.pid, 'SIGTERM');
  program.endInput();
  expect(await program.waitForExit()).toEqual(endedBy('SIGTERM'));
  expect(program.stdout.match(/^sav.*/gm)).toEqual(['saving', 'saved session-end']);
});

test('an app leaves the session with its last listener, and a hung session manager delays no signal', async () => {
  const desktop = await startForTest();
  const session = await startGnomeSession(desktop);
  const before = await session.clients();
  const leaving = await launchApp(desktop, `gate.then(app.on('quit', save))`);
  await expect.poll(session.clients).toBe(before + 1);
  leaving.endInput();
  await expect.poll(session.clients).toBe(before);

  hang(session.manager.pid);
  const calls = await watchCalls(desktop, 'RegisterClient');
  const program = await launchApp(desktop, `app.on('quit', save)`);
  await calls.waitForOutput(`string "${ID}"`);
  process.kill(program.pid, 'SIGTERM');
  expect(await program.waitForExit()).toEqual(endedBy('SIGTERM'));
  expect(program.stdout).toBe('saved SIGTERM\n');
});

test('a portal that starts later is asked too', async () => {
  const desktop = await startForTest();
  const calls = await watchCalls(desktop, 'StateChanged');
  const program = await launchApp(desktop, `app.on('quit', save)`, { env: { MULLION_DEBUG: 'services' } });
  await expect.poll(() => program.stderr).toContain('Cannot follow the session');
  await desktop.startService('portal');
  await calls.waitForOutput('member=StateChanged');
});

test.each([
  ['x11', 'x11'],
  ['wayland', 'wayland'],
  ['x11', 'gtk'],
] as const)('losing a %s display on the %s backend is saved for', async (display, backend) => {
  const desktop = await startForTest({ display });
  const source = `app.on('lost', () => console.log('lost')); ${SLOW}`;
  const program = await launchApp(desktop, source, { options: `backend: '${backend}'` });
  process.kill(desktop.pidOf('display'), 'SIGKILL');
  await program.waitForOutput('saving');
  program.endInput();
  expect(await program.waitForExit()).toEqual({ code: 0, signal: null });
  expect(program.stdout).toBe('lost\nsaving\nsaved display-lost\n');
});
