import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createBackend } from '../../../backends/index.js';
import { fileUris, parseFileList } from '../../../backends/transfer/file-list.js';
import { decodeText } from '../../../backends/transfer/text-forms.js';
import { mullionError } from '../../support.js';

test('any path survives a file list, whatever the line ends', () => {
  const name = fc.string({ unit: 'grapheme', minLength: 1 }).filter((text) => !/[/\0]|^\.\.?$/.test(text));
  const paths = fc.array(name.map((text) => `/files/${text}`));
  const property = fc.property(paths, fc.constantFrom('\n', '\r\n', '\r'), (given, end) => {
    expect(parseFileList(Buffer.from(['# comment', ...fileUris(given)].join(end)))).toEqual(given);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a file list leaves out what is not a local path', () => {
  const list = 'file://elsewhere.example/a\nhttps://example.org/b\nfile:///nul%00\nfile:/100% #1\0';
  expect(parseFileList(Buffer.from(list))).toEqual(['/100% #1']);
});

test.each([
  ['text/html', Buffer.from('\ufeffé', 'utf16le')],
  ['STRING', Buffer.from('é', 'latin1')],
  ['text/plain;charset=iso-8859-1', Buffer.from('é', 'latin1')],
  ['UTF8_STRING', Buffer.from('é\0')],
])('text sent as %s is decoded', (name, bytes) => {
  expect(decodeText(bytes, name)).toBe('é');
});

test.each([
  ['text', /must be an object/],
  [{}, /empty/],
  [{ 'text/csv': 'a' }, /go under data/],
  [{ text: 5 }, /text must be a string/],
  [{ files: ['relative'] }, /absolute/],
  [{ data: { TARGETS: 'a' } }, /MIME type/],
])('the content %j is refused, and the clipboard keeps what it had', async (content, message) => {
  const { clipboard } = await createBackend({ backend: 'headless' });
  await clipboard.writeText('kept');
  await expect(clipboard.write(content)).rejects.toEqual(mullionError('invalid-argument', message));
  expect(await clipboard.readText()).toBe('kept');
});
