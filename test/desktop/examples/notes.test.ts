import { chmodSync, lstatSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { EMPTY, readTextFile, saveTextFile, textOf, withText } from '../../../examples/notes/text-file.js';
import { privateHome } from '../../services/support.js';
import { hang, newFolder, shareDesktop, write } from '../services/support.js';
import { startForTest } from '../testing/probe.js';
import { commandWindow, findWindow } from '../find-window.js';

const EXAMPLE = fileURLToPath(new URL('../../../dist/examples/notes.js', import.meta.url));
const CLEAN_EXIT = { code: 0, signal: null };

async function launchNotes(desktop, ...args: string[]) {
  const notes = await desktop.launch(process.execPath, [EXAMPLE, ...args]);
  onTestFinished(() => notes.close('SIGKILL'));
  const [editor, window] = [notes.getByRole('textbox', { name: 'Text' }), notes.getByRole('window').first()];
  const expectTitle = (title) => expect.poll(async () => (await window.state()).name).toBe(`${title} – Notes`);
  const append = async (text) => {
    await expect.poll(async () => (await editor.state()).focused).toBe(true);
    await desktop.keyboard.press('Control+End');
    await desktop.keyboard.type(text);
  };
  const press = (name) => notes.getByRole('button', { name, exact: true }).click();
  return Object.assign(notes, { editor, expectTitle, append, press });
}

test.each(['x11', 'wayland'] as const)('opens, edits and saves through the portal on %s', async (display) => {
  const desktop = await startForTest({ display, portal: true, notifications: true });
  const folder = newFolder(desktop);
  const original = write(join(folder, '<b>é%41.txt'), Buffer.from('\ufeffone\r\n', 'utf16le'));
  const notes = await launchNotes(desktop);
  await notes.editor.press('Control+o');
  await desktop.fileDialog.choose(original);
  await notes.expectTitle('<b>é%41.txt');
  await notes.append('two\n');
  await notes.expectTitle('• <b>é%41.txt');
  await desktop.keyboard.press('Control+s');
  expect(await desktop.notifications.waitFor('Saved')).toMatchObject({ appName: 'Notes', body: '<b>é%41.txt' });
  expect(readFileSync(original)).toEqual(Buffer.from('\ufeffone\r\ntwo\r\n', 'utf16le'));
  await notes.expectTitle('<b>é%41.txt');

  await desktop.keyboard.press('Control+Shift+S');
  await desktop.getByRole('dialog', { name: 'Save', exact: true }).waitFor();
  if (display === 'x11') {
    const find = async (name) => Number(await findWindow(desktop, name));
    const parent = await desktop.run('xprop', ['-id', String(await find('^Save$')), 'WM_TRANSIENT_FOR']);
    expect(Number(/0x\w+/.exec(parent)?.[0])).toBe(await find('Notes$'));
  }
  await desktop.fileDialog.choose(join(folder, 'copy.txt'));
  await notes.expectTitle('copy.txt');
  expect(readFileSync(join(folder, 'copy.txt'))).toEqual(readFileSync(original));
  await notes.editor.press('Control+q');
  expect([await notes.waitForExit(), notes.stderr]).toEqual([CLEAN_EXIT, '']);
});

describe('on one desktop', () => {
  const desktop = shareDesktop();

  test('closing asks first, and the size is remembered', async () => {
    const path = join(newFolder(desktop()), 'new.txt');
    const notes = await launchNotes(desktop(), path);
    await notes.expectTitle('new.txt');
    await desktop().run('xdotool', ['windowsize', '--sync', await findWindow(desktop(), 'Notes$'), '500', '333']);
    await notes.append('kept');
    await desktop().keyboard.press('Alt+F4');
    await notes.press('Cancel');
    await notes.append(' too');
    await desktop().keyboard.press('Alt+F4');
    await notes.press('Save');
    expect([await notes.waitForExit(), notes.stderr, readFileSync(path, 'utf8')]).toEqual([CLEAN_EXIT, '', 'kept too']);

    const again = await launchNotes(desktop(), path);
    await again.expectTitle('new.txt');
    expect(await commandWindow(desktop(), 'Notes$', 'getwindowgeometry')).toContain('500x333');
    await again.append(' dropped');
    await desktop().keyboard.press('Control+q');
    await again.press('Discard');
    expect([await again.waitForExit(), readFileSync(path, 'utf8')]).toEqual([CLEAN_EXIT, 'kept too']);
  });

  test('a save that fails says so and keeps the window, and a new encoding is asked about', async () => {
    const folder = newFolder(desktop());
    const path = write(join(folder, 'old.txt'), Buffer.from('café', 'latin1'));
    const notes = await launchNotes(desktop(), path);
    await notes.expectTitle('old.txt');
    await notes.append('!');
    rmSync(folder, { recursive: true });
    await desktop().keyboard.press('Control+q');
    await notes.press('Save');
    await notes.getByText('Cannot save').first().waitFor();
    await notes.press('OK');

    write(path);
    await notes.append('€');
    await desktop().keyboard.press('Control+s');
    await notes.press('Save as UTF-8');
    await notes.getByText('Saved old.txt').first().waitFor();
    expect(readFileSync(path, 'utf8')).toBe('café!€');
  });

  test('the window keeps painting while the portal and the notification server are hung', async () => {
    for (const service of ['portal', 'notifications'] as const) {
      await desktop().startService(service);
      hang(desktop().pidOf(service));
    }
    const notes = await launchNotes(desktop(), write(join(newFolder(desktop()), 'a.txt')));
    await notes.expectTitle('a.txt');
    await notes.append('a');
    await desktop().keyboard.press('Control+s');
    await notes.expectTitle('a.txt');
    await desktop().keyboard.press('Control+o');
    const ink = async () => (await notes.editor.screenshot()).data.filter((value) => value < 100).length;
    const before = await ink();
    await notes.append('W'.repeat(20));
    await expect.poll(ink).toBeGreaterThan(before + 500);
  });
});

describe('its files', () => {
  test.each([
    ['UTF-8 with no final line end', 'é\nb', 'utf8'],
    ['UTF-8 with a BOM and CRLF', '\ufeffé\r\nb\r\n', 'utf8'],
    ['ISO-8859-1 with CR', 'é\x80\rb\r', 'latin1'],
    ['UTF-16BE', '\xfe\xff\0\xe9\0\n\0b', 'latin1'],
    ['mixed line ends', 'é\r\nb\nc\rd\n', 'utf8'],
  ] as const)('keeps %s, the permissions and a link', async (_, content, encoding) => {
    const { HOME } = privateHome().env;
    const [target, link] = [write(join(HOME, 'target'), Buffer.from(content, encoding)), join(HOME, 'link')];
    chmodSync(target, 0o640);
    symlinkSync(target, link);
    const { ino } = statSync(target);
    const file = await readTextFile(link);
    expect(textOf(file)).toMatch(/^é[^\r]*$/);
    await saveTextFile(link, withText(file, textOf(file).replace('b', 'x')));
    expect(readFileSync(target)).toEqual(Buffer.from(content.replace('b', 'x'), encoding));
    expect([lstatSync(link).isSymbolicLink(), statSync(target).mode & 0o777, statSync(target).ino === ino]).toEqual([
      true,
      0o640,
      false,
    ]);
    expect(readdirSync(HOME).sort()).toEqual(['link', 'target']);
  });

  test('adding or removing a line leaves the other line ends', () => {
    const file = { ...EMPTY, content: 'a\r\nb\nc\rd\n' };
    expect(withText(file, 'a\nb\nnew\nmore\nc\nd\n').content.replace(/new\s+more\s+/, '')).toBe(file.content);
    expect(withText(file, 'a\nc\nd\n').content).toBe('a\r\nc\rd\n');
  });

  test('refuses a file that is not text', async () => {
    await expect(readTextFile(write(join(privateHome().env.HOME, 'binary'), 'a\0b'))).rejects.toThrow(
      'not a text file',
    );
  });
});

test('previews Markdown as it is typed', async () => {
  const desktop = await startForTest({ display: 'x11' });
  const notes = await launchNotes(desktop);
  await notes.append('# Plan');
  await desktop.keyboard.press('Control+Shift+P');
  await notes.getByRole('heading', { name: 'Plan', exact: true }).waitFor();
  await notes.append(' B');
  await notes.getByRole('heading', { name: 'Plan B' }).waitFor();
  await desktop.keyboard.press('Control+Shift+P');
  await expect.poll(() => notes.snapshot()).not.toContain('heading');
  expect(notes.stderr).toBe('');
});
