import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { loadScreenshot, startDesktop } from '../../../../src/testing/index.js';
import { matchers } from '../../../../src/testing/trace/matchers.js';
import { scratch } from '../../../cli/support.js';
import { mullionError, runScript } from '../../../support.js';
import { closeAndRead, launchSignIn, MARKUP, readTrace, SIGN_IN, startTraced } from './support.js';

expect.extend(matchers);

const BARE = { buses: false, windowManager: false, size: { width: 64, height: 64 } };

test('has each action and each failure once, with a screenshot and the tree', async () => {
  const desktop = await startTraced();
  const program = await launchSignIn(desktop);
  await program.getByLabel('Name').fill('Ada');
  await desktop.keyboard.type(' King');
  await expect(program.getByLabel('Name')).toHaveText('Ada King');
  const { x, y } = await program.getByRole('button', { name: 'Pad' }).bounds();
  await desktop.pointer.click(x + 5, y + 5);
  await desktop.pointer.click(x + 5, y + 5);
  await program.waitForOutput('Double');
  const beside = (await desktop.screenshot()).pixelAt(x - 5, y);
  await expect(program.getByText('Gone').waitFor({ timeout: 0 })).rejects.toEqual(mullionError('timeout'));
  await expect(expect(program).not.toPassAudit({ rules: ['missing-name'] })).rejects.toThrow('0 findings');
  const unfinished = program
    .getByText('Never')
    .waitFor()
    .catch(() => {});

  const trace = await closeAndRead(desktop);
  await unfinished;
  expect(trace.titles).toEqual([
    `desktop.launch('python3', [ '${SIGN_IN}' ])`,
    "getByLabel('Name').fill('Ada')",
    "keyboard.type(' King')",
    `pointer.click(${x + 5}, ${y + 5})`,
    `pointer.click(${x + 5}, ${y + 5})`,
    "Wait for getByText('Gone') to be visible",
    'expect(the program).not.toPassAudit',
    "Wait for getByText('Never') to be visible",
  ]);
  expect(trace.step('.fill').tree).toContain('textbox "Name" [focused]: "Ada"');
  expect(trace.step('.fill').tree).toContain(MARKUP);
  expect(trace.step('Gone').error).toContain('nothing matches');
  expect(trace.step('Never').text).toContain('Did not finish');
  expect(trace.html).not.toMatch(/<script|<img src=x/);

  const picture = join(scratch({ 'step.png': Buffer.from(trace.step('.fill').image!, 'base64') }), 'step.png');
  const screenshot = await loadScreenshot(picture);
  expect(screenshot.width).toBe(402);
  expect(screenshot.pixelAt(5, screenshot.height / 2)).toEqual(beside);
});

test('has no password, however it is typed, given or shown', async () => {
  const desktop = await startTraced();
  const { keyboard } = desktop;
  const env = { DATABASE: 'postgres://ada:QQurl%40@localhost/' };
  const program = await launchSignIn(desktop, ['--password', 'QQoption', 'QQoperand'], { env });
  const word = program.getByLabel('Watchword');
  const send = async (expected: string) => {
    await keyboard.press('Enter');
    await program.waitForOutput(`Sent ${expected}`);
  };
  await word.fill('QQ"fill');
  await send('QQ"fill');
  await program.getByLabel('Name').focus();
  await keyboard.type('Ada\tQQtab');
  await send('QQtab');
  await keyboard.press('Control+a');
  for (const key of ['Q', 'Shift+KeyQ', 'x', 'Backspace', 'Digit7']) await keyboard.press(key);
  await send('QQ7');
  await expect(word.press('QQmistake')).rejects.toThrow('QQmistake');
  await program.getByRole('checkbox').check();
  await expect(expect(word).toHaveText('other', { timeout: 0 })).rejects.toThrow('QQoperand');

  const trace = await closeAndRead(desktop);
  expect(trace.text).not.toContain('QQ');
  expect(trace.titles).toContain("keyboard.type('Ada\\t•••')");
  expect(trace.titles.filter((title) => title === "keyboard.press('•••')")).toHaveLength(4);
  expect(trace.step('.fill').image).toBeDefined();
  expect(trace.step('.check').text).toContain('No screenshot: a password was on the screen.');
  expect(trace.step('toHaveText').image).toBeUndefined();
  expect(trace.step('toHaveText').error).toContain('Sent •••');
});

test('leaves accessibility off, and then takes all that is typed for a password', async () => {
  const desktop = await startTraced();
  await launchSignIn(desktop);
  await desktop.keyboard.type('QQblind');
  await desktop.keyboard.down('q');
  await desktop.keyboard.up('q');
  desktop.trace.conceal('QQgiven');
  await desktop.trace.addFailure(new Error('QQblind is not QQgiven'));
  const property = ['org.freedesktop.DBus.Properties.Get', 'string:org.a11y.Status', 'string:IsEnabled'];
  const status = await desktop.run('dbus-send', ['--print-reply', '--dest=org.a11y.Bus', '/org/a11y/bus', ...property]);
  expect(status).toContain('false');

  const trace = await closeAndRead(desktop);
  expect(trace.titles.slice(1)).toEqual([
    "keyboard.type('•••')",
    "keyboard.down('•••')",
    "keyboard.up('•••')",
    'The test',
  ]);
  expect(trace.step('The test').error).toBe('••• is not •••');
});

test('a folder that cannot be written gives a warning, and no error', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const file = join(scratch(), 'file');
  writeFileSync(file, '');
  const desktop = await startDesktop({ ...BARE, trace: file });
  await desktop.close();
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('Cannot write the trace'), 'MullionWarning');
});

test('each desktop has a file of its own, unless it is discarded, also when the process ends first', async () => {
  const folder = scratch();
  await runScript(`
    import { startDesktop } from 'mullion/testing';
    const options = ${JSON.stringify({ ...BARE, trace: folder })};
    const desktops = await Promise.all([1, 2, 3].map(() => startDesktop(options)));
    for (const [index, desktop] of desktops.entries()) await desktop.pointer.move(index, 0);
    desktops[0].trace.discard();
    await desktops[0].close();
    await desktops[1].close();
    process.exit();`);
  const titles = readdirSync(folder).flatMap((name) => readTrace(join(folder, name)).titles);
  expect(titles.sort()).toEqual(['pointer.move(1, 0)', 'pointer.move(2, 0)']);
});

test('a desktop with no trace does not load its code', async () => {
  const output = await runScript(`
    import fs from 'node:fs';
    const { readFileSync } = fs;
    fs.readFileSync = (path, ...rest) => (console.log(String(path)), readFileSync(path, ...rest));
    const { startDesktop } = await import('mullion/testing');
    const desktop = await startDesktop(${JSON.stringify(BARE)});
    await desktop.pointer.move(1, 1);
    try { desktop.trace; } catch (error) { console.log(error.message); }
    await desktop.close();`);
  expect(output).toContain('chunks/src-testing-index');
  expect(output).not.toMatch(/chunks\/tracer|playwright/);
  expect(output).toContain('This desktop keeps no trace');
});
