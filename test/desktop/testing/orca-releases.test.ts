// What the kit promises of every release of Orca.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { makeProject } from '../../scripts/project.js';
import { describeForm } from '../a11y/open-form.js';
import { byRelease, hear, plain } from '../wording.js';
import { launchProbe, startForTest } from './probe.js';

test('the version is that of the installed Orca', async () => {
  const desktop = await startForTest({ orca: true, windowManager: false });
  expect(desktop.orca.version).toMatch(/^\d+\.\w+/);
  const printed = await desktop.run('/usr/bin/python3', ['-c', 'from orca.orca_platform import *; print(version)']);
  expect(desktop.orca.version).toBe(printed.trim());
});

test('settings keep their names and values, and end with their Orca', async () => {
  const desktop = await startForTest();
  const probe = await launchProbe(desktop);
  await probe.getByRole('textbox').fill('One. Two.');
  const tabWith = async (settings) => {
    const orca = await desktop.startOrca({ settings });
    await hear(orca, /^Message/);
    const said = await orca.speechAfter(() => desktop.keyboard.press('Tab'));
    await desktop.keyboard.press('Shift+Tab');
    await hear(orca, /^Message/);
    const time = await orca.speechAfter(() => desktop.keyboard.press('Insert+t'));
    await desktop.keyboard.press('Home');
    const all = plain(await orca.perform('say-all')).filter((each) => /One|Two/.test(each));
    await orca.stop();
    return { said: plain(said).join(' '), time: plain(time).at(-1), all };
  };
  // A boolean, a number that has become a word, and a text.
  const changed = await tabWith({ enableActionKeys: false, sayAllStyle: 0, presentTimeFormat: 'Year %Y' });
  expect(changed).toEqual({
    all: ['One. Two'],
    said: 'Urgent check box not checked',
    time: expect.stringMatching(/^Year \d{4}$/),
  });
  const usual = await tabWith({});
  expect(usual).toEqual({
    all: ['One', 'Two'],
    said: 'tab Urgent check box not checked',
    time: expect.stringMatching(/^\d\d:\d\d/),
  });
});

test('an unknown setting is an error, and one that this release has dropped a warning', async () => {
  const desktop = await startForTest({ windowManager: false });
  await expect(desktop.startOrca({ settings: { enableSpech: true } })).rejects.toMatchObject({
    code: 'unavailable',
    message: expect.stringMatching(/^Cannot drive Orca \d+\..*Orca has no setting enableSpech/s),
  });
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const orca = await desktop.startOrca({ settings: { speakMultiCaseStringsAsWords: true } });
  const warning = `Orca ${orca.version} lacks the setting speakMultiCaseStringsAsWords, so it has no effect.`;
  expect(warn.mock.calls.map(([message]) => message)).toEqual(byRelease(orca, { 43: [], 47: [warning] }));
});

test('every setting of Orca 43 that a test can give is accepted', async () => {
  const desktop = await startForTest({ windowManager: false });
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const settings = JSON.parse(readFileSync(new URL('orca-43-settings.json', import.meta.url), 'utf8'));
  const orca = await desktop.startOrca({ settings });
  await hear(orca, 'Screen reader on');
  expect(warn.mock.calls).toHaveLength(byRelease(orca, { 43: 0, 47: 2, 49: 1, 50: 11 }));
});

test('an Orca with its speech off starts, and says nothing', async () => {
  const desktop = await startForTest({ windowManager: false });
  const orca = await desktop.startOrca({ settings: { enableSpeech: false } });
  expect(orca.transcript).toEqual([]);
});

test("a test's own customizations still load", async () => {
  const desktop = await startForTest({ windowManager: false });
  const folder = join(desktop.env.XDG_DATA_HOME!, 'orca');
  mkdirSync(folder);
  writeFileSync(join(folder, 'orca-customizations.py'), 'import orca.messages\norca.messages.START_ORCA = "Ready"');
  const orca = await desktop.startOrca();
  expect(plain(orca.transcript)).toEqual(['Ready']);
});

test('the transcript has the text itself, whatever it means in SSML', async () => {
  const desktop = await startForTest({ orca: true });
  const probe = await launchProbe(desktop);
  const text = 'a <b>&amp; "c" é';
  await probe.getByRole('textbox').fill(text);
  // Not by a command: soon after the keymap gained the é, Orca 48 once let Say All's key be typed as well.
  await desktop.keyboard.press('Tab', 'Shift+Tab');
  const said = await desktop.orca.waitForSpeech(/<b>.*é/);
  expect(said.replace(/( selected)?\.?$/, '')).toBe(text);
});

test.each([
  ['dies', 'echo "ImportError: gone" >&2; exit 1', /^Cannot drive Orca 99\.beta\..*ImportError: gone/s],
  ['ends without a word', 'exit 0', /^Cannot drive Orca 99\.beta\..*exited with code 0/s],
])('an Orca that %s is an error that names its version', async (_how, script, message) => {
  const orca = `#!/bin/sh\n[ "$1" = --version ] && exec echo "Orca version 99.beta, AT-SPI2 version: 3.0"\n${script}\n`;
  vi.stubEnv('PATH', `${makeProject({ orca })}:${process.env.PATH}`);
  onTestFinished(() => void vi.unstubAllEnvs());
  await expect(startForTest({ orca: true, windowManager: false })).rejects.toThrow(message);
});

test('locators go on after Orca has stopped', async () => {
  const desktop = await startForTest({ orca: true });
  describeForm(desktop.env);
  await desktop.getByRole('button', { name: 'Submit' }).waitFor();
  await desktop.orca.stop();
  // The launcher has heard of Orca's end by the time that a later program is on the bus.
  await launchProbe(desktop).then((probe) => probe.getByRole('checkbox').waitFor());
  expect(await desktop.getByRole('button', { name: 'Submit' }).count()).toBe(1);
});

test('the launcher is told to use dbus-daemon', async () => {
  const desktop = await startForTest({ windowManager: false });
  const environment = readFileSync(`/proc/${desktop.pidOf('accessibility-bus')}/environ`, 'utf8');
  expect(environment.split('\0')).toContain('ATSPI_DBUS_IMPLEMENTATION=dbus-daemon');
});
