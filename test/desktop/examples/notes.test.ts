import { execFileSync } from 'node:child_process';
import { chmodSync, lstatSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterEach, describe, expect, onTestFinished, test } from 'vitest';
import {
  EMPTY,
  fitsEncoding,
  readTextFile,
  saveTextFile,
  textOf,
  withText,
} from '../../../examples/notes/text-file.js';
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
    await notes.append('€ł');
    await desktop().keyboard.press('Control+s');
    await notes.press('Save as UTF-8');
    await notes.getByText('Saved old.txt').first().waitFor();
    expect(readFileSync(path, 'utf8')).toBe('café!€ł');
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

describe('text that is unsaved at the end', () => {
  const desktop = shareDesktop();
  const draftsOf = ({ env }) => join(env.XDG_STATE_HOME, 'org.example.Notes/drafts');
  afterEach(() => rmSync(draftsOf(desktop()), { recursive: true, force: true }));
  const expectText = (notes, text) => expect.poll(async () => (await notes.editor.state()).text).toBe(text);

  async function typeAndEnd(typed: string, signal: string, ...args: string[]) {
    const notes = await launchNotes(desktop(), ...args);
    await notes.expectTitle(args[0] ? basename(args[0]) : 'Untitled');
    await notes.append(typed);
    await expect.poll(async () => (await notes.editor.state()).text).toContain(typed);
    process.kill(notes.pid, signal);
    expect(await notes.waitForExit()).toEqual({ code: null, signal });
  }

  test('untitled, it is offered until it is discarded, also after a crash and a second end', async () => {
    await typeAndEnd('idea', 'SIGINT');
    for (const [button, signal] of [
      ['Not now', 'SIGTERM'],
      ['Restore', 'SIGKILL'],
      ['Restore', 'SIGHUP'],
    ] as const) {
      const notes = await launchNotes(desktop());
      await notes.press(button);
      await expectText(notes, button === 'Restore' ? 'idea' : '');
      await notes.close(signal);
      expect(readdirSync(draftsOf(desktop())), `after ${signal}`).toHaveLength(1);
    }
    await (await launchNotes(desktop())).press('Discard');
    await expect.poll(() => readdirSync(draftsOf(desktop()))).toEqual([]);
  });

  test('titled, it reaches the file only when the user saves, in the encoding that the file has', async () => {
    const original = Buffer.from('\x93a\x94\r\n', 'latin1');
    const path = write(join(newFolder(desktop()), 'quote.txt'), original);
    await typeAndEnd('€5', 'SIGTERM', path);
    const notes = await launchNotes(desktop());
    await notes.press('Restore');
    await notes.expectTitle('• quote.txt');
    await expectText(notes, '“a”\n€5');
    expect(readFileSync(path)).toEqual(original);
    await notes.editor.press('Control+s');
    await expect.poll(() => readdirSync(draftsOf(desktop()))).toEqual([]);
    expect(readFileSync(path, 'latin1')).toBe('\x93a\x94\r\n\x805');
  });

  test('the offer says that the file has changed, and a draft of a later format is left alone', async () => {
    const path = write(join(newFolder(desktop()), 'shared.txt'), 'one');
    write(join(draftsOf(desktop()), '1-a.json'), JSON.stringify({ format: 1, path, text: 'mine', base: '' }));
    const later = write(join(draftsOf(desktop()), '2-b.json'), '{"format":2}');
    const notes = await launchNotes(desktop(), path);
    await notes.getByText('The file has changed since then').first().waitFor();
    await notes.press('Restore');
    await expectText(notes, 'mine');
    expect(readFileSync(later, 'utf8')).toBe('{"format":2}');
  });

  test('it is kept when the display goes', async () => {
    const own = await startForTest({ display: 'wayland' });
    const notes = await launchNotes(own);
    await notes.append('last words');
    await expectText(notes, 'last words');
    process.kill(own.pidOf('display'), 'SIGKILL');
    expect(await notes.waitForExit()).toEqual(CLEAN_EXIT);
    const [name] = readdirSync(draftsOf(own));
    expect(JSON.parse(readFileSync(join(draftsOf(own), name!), 'utf8')).text).toBe('last words');
  });
});

describe('its files', () => {
  test.each([
    ['UTF-8 with no final line end', 'é\nb', 'utf8'],
    ['UTF-8 with a BOM and CRLF', '\ufeffé\r\nb\r\n', 'utf8'],
    ['Windows-1252 with CR', 'é\x80\rb\r', 'latin1'],
    ['UTF-16BE', '\xfe\xff\0\xe9\0\n\0b', 'latin1'],
    ['UTF-16LE with no BOM', 'é\r\nabc', 'utf16le'],
    ['UTF-16BE with no BOM', '\0\xe9\0\n\0a\0b', 'latin1'],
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

  test('reads every byte of Windows-1252 as iconv does, and writes it back', async () => {
    const every = Buffer.from(Array.from({ length: 255 }, (_, index) => index + 1));
    const path = write(join(privateHome().env.HOME, 'every'), every);
    const file = await readTextFile(path);
    const undefinedBytes = /[\x81\x8d\x8f\x90\x9d]/g;
    const input = Buffer.from(every.toString('latin1').replace(undefinedBytes, ''), 'latin1');
    const expected = execFileSync('iconv', ['-f', 'CP1252', '-t', 'UTF-8'], { input, encoding: 'utf8' });
    expect(file.content.replace(undefinedBytes, '')).toBe(expected);
    await saveTextFile(path, withText(file, textOf(file)));
    expect(readFileSync(path)).toEqual(every);
  });

  test.each(['ł', '\x80', '😀', 'e\u0301'])('never writes %j as Windows-1252', async (content) => {
    const path = write(join(privateHome().env.HOME, 'old'), 'old');
    const file = { ...EMPTY, encoding: 'Windows-1252', content } as const;
    expect(fitsEncoding(file)).toBe(false);
    await expect(saveTextFile(path, file)).rejects.toThrow('Windows-1252 lacks');
    expect(readFileSync(path, 'utf8')).toBe('old');
  });

  test.each([
    ['UTF-8 with a BOM and a stray byte', '\xef\xbb\xbfcaf\xe9', 'starts as UTF-8'],
    ['UTF-16 that is cut short', '\xff\xfea\0b', 'starts as UTF-16LE'],
    ['UTF-32', '\xff\xfe\0\0a\0\0\0', 'not a text file in'],
  ])('refuses %s', async (_, bytes, message) => {
    const path = write(join(privateHome().env.HOME, 'odd'), Buffer.from(bytes, 'latin1'));
    await expect(readTextFile(path)).rejects.toThrow(message);
  });

  test('a line that is emptied between a CR and an LF is not lost', () => {
    const file = { ...EMPTY, content: 'a\rb\nc' };
    expect(textOf(withText(file, 'a\n\nc'))).toBe('a\n\nc');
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
