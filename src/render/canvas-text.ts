/**
 * Text on an app's own canvas. Skia knows only the fonts that we hand it, so before each call that draws or measures
 * text, we find the fonts that a label would use for it, and name those in place of the app's families.
 */
import type { Font } from '../text/font.js';
import type { TextEngine } from '../text/text-engine.js';
import { aliasOf } from './skia-fonts.js';
import type { Context } from './skia.js';

const TEXT_METHODS = ['fillText', 'strokeText', 'measureText', 'outlineText'] as const;
/** As the context spells it back: the style, the size in pixels, and the families. */
const CSS_FONT = /^(.*?)([\d.e+-]+px(?:\/\S+)?) (.+)$/s;
/** The choice of fonts does not depend on the size. */
const ANY_SIZE = 16;

export function drawWithFonts(context: Context, engine: TextEngine, draw: () => void): void {
  const native = Object.getPrototypeOf(context) as Context;
  const aliasesFor = (text: string, font: Font): string[] => {
    const layout = engine.layout(text.replace(/[\n\r\u2028\u2029]/g, ' '), font);
    const used = layout.line(0).runs();
    const typefaces = [engine.primaryTypeface(font), ...used.map(({ run }) => run.typeface)];
    return [...new Set(typefaces)].flatMap(({ face }) => aliasOf(face, 'text') ?? []);
  };

  Object.defineProperty(context, 'font', {
    configurable: true,
    get: () => Reflect.get(native, 'font', context),
    set(value: string) {
      // While it has no font at all, Skia refuses every name.
      aliasesFor('', fontOf('', 'sans-serif'));
      Reflect.set(native, 'font', value, context);
    },
  });
  for (const method of TEXT_METHODS) {
    const value = (text: unknown, ...rest: unknown[]): unknown => {
      const [, style = '', size = '', families = ''] = CSS_FONT.exec(context.font) ?? [];
      const aliases = aliasesFor(String(text), fontOf(style, families));
      const { fontStretch, fontVariant } = context;
      context.save();
      try {
        Reflect.set(native, 'font', `${style}${size} ${aliases.join(', ')}`, context);
        // Setting the font has reset these.
        Object.assign(context, { fontStretch, fontVariant });
        return Reflect.apply(native[method], context, [text, ...rest]);
      } finally {
        context.restore();
      }
    };
    Object.defineProperty(context, method, { configurable: true, value });
  }
  try {
    draw();
  } finally {
    // The context may go on to draw our own text.
    for (const name of ['font', ...TEXT_METHODS]) Reflect.deleteProperty(context, name);
  }
}

function fontOf(style: string, families: string): Font {
  const weight = Number(/\d+/.exec(style)?.[0] ?? (style.includes('bold') ? 700 : 400));
  return {
    family: families.replaceAll('"', ''),
    weight: Math.min(900, Math.max(100, weight)),
    italic: /italic|oblique/.test(style),
    size: ANY_SIZE,
  };
}
