// Reads and saves a text file without changing what the user did not edit.
import { isUtf8 } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import { access, constants, open, readFile, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';

export interface TextFile {
  readonly encoding: 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'ISO-8859-1';
  readonly hasBom: boolean;
  /** With its line ends as they are on disk. */
  readonly content: string;
}

export const EMPTY: TextFile = { encoding: 'UTF-8', hasBom: false, content: '' };

const LINE_END = /\r\n|\r|\n/g;

/** The text for the editor, where every line ends with a line feed. */
export function textOf({ content }: TextFile): string {
  return content.replace(LINE_END, '\n');
}

/** Lines before and after the edit keep their own ends. The others get the file's first. */
export function withText(file: TextFile, text: string): TextFile {
  const ends = file.content.match(LINE_END) ?? [];
  const [old, lines] = [file.content.split(LINE_END), text.split('\n')];
  const shift = old.length - lines.length;
  const firstChange = lines.findIndex((line, index) => line !== old[index]);
  const lastChange = lines.findLastIndex((line, index) => line !== old[index + shift]);
  const endOf = (index: number): string | undefined => {
    if (shift === 0 || firstChange < 0 || index < firstChange) return ends[index];
    return index >= lastChange ? ends[index + shift] : undefined;
  };
  const last = lines.length - 1;
  const content = lines.map((line, index) => line + (index < last ? (endOf(index) ?? ends[0] ?? '\n') : '')).join('');
  return { ...file, content };
}

export function fitsEncoding({ encoding, content }: TextFile): boolean {
  return encoding !== 'ISO-8859-1' || Buffer.from(content, 'latin1').toString('latin1') === content;
}

export async function readTextFile(path: string): Promise<TextFile> {
  const bytes = await readFile(path);
  const encoding = detectEncoding(bytes);
  const text =
    encoding === 'ISO-8859-1'
      ? bytes.toString('latin1')
      : new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  if (text.includes('\0')) throw new Error('It is not a text file.');
  return { encoding, hasBom: text.startsWith('\ufeff'), content: text.replace(/^\ufeff/, '') };
}

/** A crash or a full disk leaves the old file whole. A link stays a link, and the permissions stay too. */
export async function saveTextFile(path: string, file: TextFile): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const old = await stat(target).catch(() => undefined);
  if (old && !old.isFile()) throw new Error('It is not an ordinary file.');
  // A rename would replace a read-only file.
  if (old) await access(target, constants.W_OK);
  const temporary = join(dirname(target), `.notes-${randomUUID()}`);
  const handle = await open(temporary, 'wx', old ? 0o600 : 0o666);
  try {
    if (old) {
      // Only root may give a file away.
      await handle.chown(old.uid, old.gid).catch(() => {});
      await handle.chmod(old.mode & 0o777);
    }
    await handle.writeFile(encode(file));
    await handle.sync();
    await rename(temporary, target);
  } finally {
    await handle.close();
    await rm(temporary, { force: true });
  }
}

/** What is not Unicode is read as ISO-8859-1, which brings every byte back as it was. */
function detectEncoding(bytes: Buffer): TextFile['encoding'] {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'UTF-16LE';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'UTF-16BE';
  return isUtf8(bytes) ? 'UTF-8' : 'ISO-8859-1';
}

function encode({ encoding, hasBom, content }: TextFile): Buffer {
  const text = (hasBom ? '\ufeff' : '') + content;
  if (encoding === 'UTF-8' || encoding === 'ISO-8859-1')
    return Buffer.from(text, encoding === 'UTF-8' ? 'utf8' : 'latin1');
  const bytes = Buffer.from(text, 'utf16le');
  return encoding === 'UTF-16BE' ? bytes.swap16() : bytes;
}
