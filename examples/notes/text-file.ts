// Reads and saves a text file without changing what the user did not edit.
import { randomUUID } from 'node:crypto';
import { access, constants, open, readFile, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { canEncode, decode, detectEncoding, encode, type Encoding } from './encodings.js';

export interface TextFile {
  readonly encoding: Encoding;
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
  const parts: string[] = [];
  for (const [index, line] of lines.entries()) {
    const part = line + (index < last ? (endOf(index) ?? ends[0] ?? '\n') : '');
    // An LF straight after a CR would make one line end of the two.
    parts.push(part === '\n' && parts.at(-1)?.endsWith('\r') ? '\r' : part);
  }
  return { ...file, content: parts.join('') };
}

export function fitsEncoding({ encoding, content }: TextFile): boolean {
  return canEncode(content, encoding);
}

export async function readTextFile(path: string): Promise<TextFile> {
  const bytes = await readFile(path);
  const encoding = detectEncoding(bytes);
  const text = decode(bytes, encoding);
  if (text.includes('\0')) throw new Error('It is not a text file in UTF-8, UTF-16 or Windows-1252.');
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
    await handle.writeFile(encode((file.hasBom ? '\ufeff' : '') + file.content, file.encoding));
    await handle.sync();
    await rename(temporary, target);
  } finally {
    await handle.close();
    await rm(temporary, { force: true });
  }
}
