import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { mullionError } from '../../support.js';

const TEXT = 'Grüße, 世界 🎉\nline two';
const sha = (bytes) => createHash('sha256').update(bytes).digest('hex');

export function describeClipboard(stage) {
  const x11 = stage.display === 'x11';
  const where = (name) => (x11 ? ['-selection', name] : name === 'primary' ? ['--primary'] : []);
  const pasteCommand = (type, name = 'clipboard') => [
    ...(x11 ? ['xclip', '-o'] : ['wl-paste', '--no-newline']),
    ...where(name),
    ...(type ? ['-t', type] : []),
  ];
  const run = ([command, ...args]) => stage.desktop.run(command, args);
  const paste = (type?, name?) => run(pasteCommand(type, name));
  const pasteHash = async (type) =>
    (await run(['sh', '-c', '"$@" | sha256sum', '-', ...pasteCommand(type)])).slice(0, 64);

  /** Has xclip or wl-copy own a selection, and waits until the backend has heard. */
  async function copy(backend, data, type?, name = 'clipboard') {
    const file = join(stage.desktop.env.HOME, randomUUID());
    writeFileSync(file, data);
    const selection = name === 'primary' ? backend.primarySelection : backend.clipboard;
    await selection.types();
    const changed = vi.fn();
    const stop = selection.on('change', changed);
    const tool = [...(x11 ? ['xclip', '-quiet'] : ['wl-copy', '--foreground']), ...where(name)];
    const args = ['-c', 'exec "$@" < "$0"', file, ...tool, ...(type ? ['-t', type] : [])];
    const owner = await stage.launch('sh', args);
    await expect.poll(() => changed).toHaveBeenCalled();
    stop();
    return owner;
  }

  describe('the clipboard', () => {
    test('gives text to another program, and keeps the primary selection apart', async () => {
      const { backend } = await stage.open();
      await backend.clipboard.writeText(TEXT);
      await backend.primarySelection.writeText('selected');
      expect(await paste()).toBe(TEXT);
      expect(await paste(undefined, 'primary')).toBe('selected');
      expect(await backend.clipboard.readText()).toBe(TEXT);
    });

    test('reads the text of another program from either selection', async () => {
      const { backend } = await stage.open();
      await copy(backend, TEXT);
      await copy(backend, 'selected', undefined, 'primary');
      expect(await backend.clipboard.types()).toEqual(['text/plain']);
      expect(await backend.clipboard.readText()).toBe(TEXT);
      expect(await backend.primarySelection.readText()).toBe('selected');
      expect(await backend.clipboard.readPng()).toBeUndefined();
    });

    test('offers every form at once, and makes a lazy one only when asked', async () => {
      const { backend } = await stage.open();
      const png = randomBytes(5000);
      const lazy = vi.fn(async () => 'made late');
      const files = ['/tmp/a b#1.txt', '/tmp/ü'];
      await backend.clipboard.write({ text: 'é', html: '<b>é</b>', png, files, data: { 'application/x-own': lazy } });
      expect(await paste('text/html')).toBe('<b>é</b>');
      expect(await pasteHash('image/png')).toBe(sha(png));
      expect(await paste('text/uri-list')).toBe('file:///tmp/a%20b%231.txt\r\nfile:///tmp/%C3%BC\r\n');
      expect(await pasteHash('STRING')).toBe(sha(Buffer.from([0xe9])));
      expect(lazy).not.toHaveBeenCalled();
      expect(await paste('application/x-own')).toBe('made late');
      expect(await paste('application/x-own')).toBe('made late');
      expect(lazy).toHaveBeenCalledOnce();
    });

    test('reads HTML, a file list and a type of its own', async () => {
      const { backend } = await stage.open();
      await copy(backend, '<i>ü</i>', 'text/html');
      expect(await backend.clipboard.readHtml()).toBe('<i>ü</i>');
      await copy(backend, '# comment\nfile:///tmp/a%20b\r\nhttps://example.org/\nfile:///c', 'text/uri-list');
      expect(await backend.clipboard.readFiles()).toEqual(['/tmp/a b', '/c']);
      await copy(backend, Buffer.from([0, 1, 255, 0]), 'application/x-own');
      expect([...(await backend.clipboard.read('application/x-own'))]).toEqual([0, 1, 255, 0]);
    });

    test('replaces its own content, takes the selection back, and clears it', async () => {
      const { backend, pressKey } = await stage.open();
      const { clipboard } = backend;
      await Promise.all([clipboard.writeText('one'), clipboard.writeText('two')]);
      expect(await paste()).toBe('two');
      await copy(backend, 'theirs');
      expect(await clipboard.readText()).toBe('theirs');
      await pressKey();
      await clipboard.writeText('three');
      expect(await paste()).toBe('three');
      await clipboard.clear();
      expect(await clipboard.types()).toEqual([]);
      await expect(paste()).rejects.toThrow(/not available|No selection|Nothing is copied/);
    });

    test('moves 20 MB both ways while the window keeps drawing', async () => {
      const { backend, window } = await stage.open();
      const [ours, theirs] = [randomBytes(20_000_000), randomBytes(20_000_000)];
      let frames = 0;
      window.on('frame', () => (frames++, window.requestFrame()));
      window.requestFrame();
      await backend.clipboard.write({ data: { 'application/x-large': ours } });
      frames = 0;
      expect(await pasteHash('application/x-large')).toBe(sha(ours));
      expect(frames).toBeGreaterThan(0);

      // The owner is held up at first, so a read that blocked this thread could never end.
      const owner = await copy(backend, theirs, 'application/x-large');
      process.kill(owner.pid, 'SIGSTOP');
      const reading = backend.clipboard.read('application/x-large', { timeout: 30_000 });
      frames = 0;
      await expect.poll(() => frames).toBeGreaterThan(3);
      process.kill(owner.pid, 'SIGCONT');
      expect(sha(await reading)).toBe(sha(theirs));
    });

    test('answers reads that overlap', async () => {
      const { backend } = await stage.open();
      const text = 'abcdefghij'.repeat(300_000);
      await copy(backend, text);
      const texts = await Promise.all([1, 2, 3].map(() => backend.clipboard.readText()));
      expect(texts.map(sha)).toEqual([text, text, text].map(sha));
    });

    test('gives up on a silent owner or when aborted, and then works with the next owner', async () => {
      const { backend } = await stage.open();
      const owner = await copy(backend, 'stuck');
      process.kill(owner.pid, 'SIGSTOP');
      await expect(backend.clipboard.readText({ timeout: 200 })).rejects.toEqual(mullionError('timeout'));
      await expect(backend.clipboard.readText({ signal: AbortSignal.timeout(20) })).rejects.toThrow(/aborted/);
      await owner.close('SIGKILL');
      await expect.poll(() => backend.clipboard.types({ timeout: 200 })).toEqual([]);
      await copy(backend, 'next');
      expect(await backend.clipboard.readText()).toBe('next');
    });

    test('survives a reader that stops early, and a function that throws', async () => {
      const { backend, errors } = await stage.open();
      const failure = new Error('no such form');
      const data = {
        'application/x-large': randomBytes(3_000_000),
        'application/x-bad': () => Promise.reject(failure),
      };
      await backend.clipboard.write({ text: 'still here', data });
      await run(['sh', '-c', '"$@" | head -c 1', '-', ...pasteCommand('application/x-large')]);
      expect(await paste('application/x-bad').catch(() => '')).toBe('');
      expect(errors.splice(0)).toEqual([failure]);
      expect(await paste('UTF8_STRING')).toBe('still here');
    });

    test('rejects a read in progress when the backend closes', async () => {
      const { backend } = await stage.open();
      const owner = await copy(backend, 'stuck');
      process.kill(owner.pid, 'SIGSTOP');
      const reading = backend.clipboard.readText();
      const timer = setTimeout(() => backend.close(), 50);
      onTestFinished(() => clearTimeout(timer));
      await expect(reading).rejects.toEqual(mullionError('invalid-state', /closed/));
    });
  });
}
