import { readFile } from 'node:fs/promises';
import { messageOf, MullionError } from '../../core/errors.js';
import { expectThat } from './font.js';
import { loadTextEngine } from './text-engine.js';

/** The family, weight and slant that a loaded font answers to. */
export interface LoadFontOptions {
  /** The name that `fontFamily` will know it by. It hides an installed family of that name. */
  readonly family: string;
  /** This and `italic` default to what the font says of itself. */
  readonly weight?: number;
  readonly italic?: boolean;
  /** Which face of a collection. Default: 0. */
  readonly index?: number;
}

/** Adds an OpenType or TrueType font for the whole process. Text that is showing already is laid out again. */
export async function loadFont(source: string | URL | Uint8Array, options: LoadFontOptions): Promise<void> {
  const { family, weight, italic, index = 0 } = { ...options };
  const isPath = typeof source === 'string' || source instanceof URL;
  expectThat(isPath || source instanceof Uint8Array, 'A font must be a path, a file URL or bytes', typeof source);
  expectThat(
    typeof family === 'string' && /^[^,]+$/.test(family.trim()),
    'A font needs a family name with no comma',
    family,
  );
  expectThat(weight === undefined || (weight >= 1 && weight <= 1000), 'A font weight must be from 1 to 1000', weight);
  expectThat(Number.isInteger(index) && index >= 0, "A face's index must be a whole number from 0", index);
  // A copy, so that neither the file nor the caller's bytes can change between measuring and drawing.
  const data = await (isPath ? readFile(source) : Promise.resolve(Buffer.from(source))).catch((cause: unknown) => {
    throw new MullionError('missing-font', `Cannot read the font file: ${messageOf(cause)}.`, { cause });
  });
  const engine = await loadTextEngine();
  try {
    engine.addFont({ data, index }, { family: family.trim(), weight, italic });
  } catch (cause) {
    const what = isPath ? String(source) : 'the bytes';
    throw new MullionError('invalid-argument', `Cannot use ${what} as a font: ${messageOf(cause)}.`, { cause });
  }
}
