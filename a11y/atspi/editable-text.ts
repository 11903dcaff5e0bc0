import { BusInterface } from '../../core/dbus/interface.js';
import type { TextRange } from '../node.js';
import { countCodePoints } from '../text/offsets.js';
import { perform, type Target } from './target.js';
import { readOffset, readRange, textOf } from './text-arguments.js';

export const editableText = new BusInterface<Target>('org.a11y.atspi.EditableText')
  .method('SetTextContents', 's', 'b', (target, [text]) => [replace(target, readRange(target, 0, -1), text)])
  .method('InsertText', 'isi', 'b', (target, [position, text, length]) => {
    const offset = readPosition(target, position);
    return [replace(target, { start: offset, end: offset }, leadingBytes(text, length))];
  })
  .method('DeleteText', 'ii', 'b', (target, [from, to]) => [replace(target, readRange(target, from, to), '')])
  .method('CopyText', 'ii', '', (target, [from, to]) => {
    toClipboard(target, 'copy', readRange(target, from, to));
    return [];
  })
  .method('CutText', 'ii', 'b', (target, [from, to]) => [toClipboard(target, 'cut', readRange(target, from, to))])
  .method('PasteText', 'i', 'b', (target, [position]) => [
    perform(target, { type: 'paste', offset: readPosition(target, position) }),
  ]);

function readPosition(target: Target, position: number): number {
  return position === -1 ? textOf(target).content.length : readOffset(target, position);
}

function replace(target: Target, range: TextRange, text: string): boolean {
  return perform(target, { type: 'replace-text', range, text });
}

function toClipboard(target: Target, type: 'copy' | 'cut', range: TextRange): boolean {
  return !textOf(target).password && perform(target, { type, range });
}

/** `length` counts UTF-8 bytes, but scripts often pass the number of characters, which must not cut the text short. */
function leadingBytes(text: string, length: number): string {
  if (length < 0 || length === countCodePoints(text)) return text;
  const { read } = new TextEncoder().encodeInto(text, new Uint8Array(Math.min(length, Buffer.byteLength(text))));
  return text.slice(0, read);
}
