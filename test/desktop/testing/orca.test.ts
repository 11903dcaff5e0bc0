import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { type Desktop, type Program, startDesktop } from '../../../src/testing/index.js';
import { byRelease } from '../wording.js';
import { DISPLAYS, launchProbe, startForTest, submittedText } from './probe.js';

/** Stops a process for a while, as a loaded machine would. */
async function stall(pid: number, milliseconds: number) {
  process.kill(pid, 'SIGSTOP');
  await sleep(milliseconds);
  process.kill(pid, 'SIGCONT');
}

describe.each(DISPLAYS)('Orca on %s', (display) => {
  let desktop: Desktop;
  let probe: Program;

  beforeAll(async () => {
    desktop = await startDesktop({ display, orca: true });
    probe = await launchProbe(desktop);
  });
  afterAll(() => desktop?.close());

  test('reads a GTK 3 program as it is used', async () => {
    const { orca, keyboard } = desktop;
    expect(orca.transcript[0]).toBe('Screen reader on.');
    expect(await orca.waitForSpeech(/^Message/)).toBe(byRelease(orca, { 43: 'Message text.', 51: 'Message text' }));
    await keyboard.type('hi');
    await orca.waitForSpeech(/^h$/);
    await orca.waitForSpeech(/^i$/);
    expect(await submittedText(desktop, probe)).toBe('hi');
    await keyboard.press('Tab');
    await orca.waitForSpeech('Urgent check box not checked');
    await keyboard.press('Space');
    await orca.waitForSpeech(/^checked/);
  });

  test('keeps input back while Orca lags, so that no control goes unspoken', async () => {
    const { orca } = desktop;
    const stalled = stall(desktop.pidOf('orca'), 600);
    const field = probe.getByRole('textbox', { name: 'Message' });
    await field.click();
    await expect.poll(async () => (await field.state()).focused).toBe(true);
    await probe.getByRole('checkbox').focus();
    await stalled;
    await orca.waitForSpeech('Message text');
    await orca.waitForSpeech('Urgent check box checked');
  });

  test('takes its own commands', async () => {
    await desktop.keyboard.press('Insert+t');
    await desktop.orca.waitForSpeech(/^\d\d:\d\d/);
  });

  test('a wait that times out shows the speech', async () => {
    const error = await desktop.orca.waitForSpeech(/radio button/, { timeout: 10 }).catch((reason) => reason);
    expect(error.code).toBe('timeout');
    expect(error.message).toContain('waiting for Orca to say /radio button/');
    expect(error.message).toContain('Urgent check box not checked');
  });

  test('stops, and starts again', async () => {
    await desktop.orca.stop();
    await expect(desktop.orca.waitForSpeech('anything')).rejects.toMatchObject({ code: 'unavailable' });
    expect(() => desktop.pidOf('orca')).toThrow('runs no "orca"');
    const orca = await desktop.startOrca();
    await desktop.keyboard.press('Shift+Tab');
    await orca.waitForSpeech('Message text');
  });
});

test('Orca reads a clicked control when the registry has seen the button before the program', async () => {
  const desktop = await startForTest({ orca: true });
  const probe = await launchProbe(desktop);
  await desktop.orca.waitForSpeech('Message text');
  await probe.getByRole('checkbox').hover();
  // By xdotool, since the kit's own pointer would wait for the two.
  await Promise.all([
    stall(probe.pid, 400),
    stall(desktop.pidOf('orca'), 800),
    desktop.run('xdotool', ['mousedown', '1', 'sleep', '0.5', 'mouseup', '1']),
  ]);
  await desktop.orca.waitForSpeech('Urgent check box');
});
