// oxlint-disable-next-line typescript/triple-slash-reference
/// <reference path="../../assets/dependency-types.d.ts" preserve="true" />
import { createRequire } from 'node:module';
import type * as SkiaModule from 'skia-canvas';
import type { PhysicalSize } from '../../core/geometry.js';

// Its declarations name this type, which only the newest libraries of TypeScript have.
declare module 'skia-canvas' {
  type Float16Array = typeof globalThis extends { Float16Array: { prototype: infer Real } } ? Real : never;
}

/** The web's 2D canvas API, as skia-canvas gives it. */
export type Context = SkiaModule.CanvasRenderingContext2D;

const require = createRequire(import.meta.url);
let loaded: typeof SkiaModule | undefined;
let hasFonts = false;

export function skia(): typeof SkiaModule {
  return (loaded ??= load());
}

function load(): typeof SkiaModule {
  const module = require('skia-canvas') as typeof SkiaModule;
  withoutSystemFonts(() => module.FontLibrary.families);
  return module;
}

export function addFontFile(family: string, path: string): void {
  skia().FontLibrary.use(family, [path]);
  if (hasFonts) return;
  hasFonts = true;
  // The first choice of a font starts a second fontconfig.
  withoutSystemFonts(() => withCanvas({ width: 1, height: 1 }, (context) => (context.font = `1px ${family}`)));
}

/**
 * Skia has a fontconfig of its own, which lists every installed font before it draws its first letter. We hand it
 * each font file ourselves, so it starts on an empty configuration. Nothing else may see that variable.
 */
function withoutSystemFonts(start: () => unknown): void {
  const before = process.env.FONTCONFIG_FILE;
  process.env.FONTCONFIG_FILE = require.resolve('#assets/no-fonts.conf');
  try {
    start();
  } finally {
    if (before === undefined) delete process.env.FONTCONFIG_FILE;
    else process.env.FONTCONFIG_FILE = before;
  }
}

/** Runs `use` on a blank canvas, and frees the canvas after it. */
export function withCanvas<T>({ width, height }: PhysicalSize, use: (context: Context) => T, gpu = false): T {
  // Skia's default is to look for a GPU, which costs about 100 ms and 70 MB.
  const canvas = new (skia().Canvas)(width, height, { gpu });
  try {
    return use(canvas.getContext('2d'));
  } finally {
    canvas.dispose();
  }
}

/** What `draw` leaves on a blank canvas. */
export function drawOffscreen(size: PhysicalSize, draw: (context: Context) => void): SkiaModule.ImageData {
  return withCanvas(size, (context) => {
    draw(context);
    return context.getImageData(0, 0, size.width, size.height);
  });
}
