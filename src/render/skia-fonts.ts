import { closeSync, writeFileSync } from 'node:fs';
import { libc, MFD_CLOEXEC } from '../../native/libc.js';
import { readFace } from '../text/sfnt.js';
import type { Typeface } from '../text/typeface.js';
import { skia } from './skia.js';

const aliases = new Map<string, string>();

/** A CSS font that makes Skia use exactly the face that HarfBuzz measured. */
export function cssFont(typeface: Typeface, pixelSize: number): string {
  const key = `${typeface.index} ${typeface.file}`;
  let alias = aliases.get(key);
  if (!alias) {
    alias = `mullion${aliases.size}`;
    aliases.set(key, alias);
    register(alias, typeface);
  }
  return `${typeface.italic ? 'italic ' : ''}${typeface.weight} ${pixelSize}px ${alias}`;
}

function register(alias: string, { file, index }: Typeface): void {
  if (index === 0) {
    skia().FontLibrary.use(alias, [file]);
    return;
  }
  // skia-canvas takes only paths, and only the first face of a collection.
  const fd = libc().memfd_create('mullion-font', MFD_CLOEXEC);
  try {
    writeFileSync(
      fd,
      readFace(file, index, () => true),
    );
    skia().FontLibrary.use(alias, [`/proc/self/fd/${fd}`]);
  } finally {
    closeSync(fd);
  }
}
