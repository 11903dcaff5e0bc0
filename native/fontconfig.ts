import { defineLibrary, ffi, type Pointer } from './ffi.js';

export const FC_MATCH_PATTERN = 0;
export const FC_RESULT_MATCH = 0;
export const FC_SLANT_ROMAN = 0;
export const FC_SLANT_ITALIC = 100;

export const fontconfig = defineLibrary(
  { soname: 'libfontconfig.so.1', debian: 'libfontconfig1', fedora: 'fontconfig' },
  ({ func, threaded }) => ({
    FcInit: threaded<() => number>('int FcInit()'),
    FcPatternCreate: func<() => Pointer>('void *FcPatternCreate()'),
    FcPatternDestroy: func<(pattern: Pointer) => void>('void FcPatternDestroy(void *)'),
    FcPatternAddString: func<(pattern: Pointer, name: string, value: string) => number>(
      'int FcPatternAddString(void *, const char *, const char *)',
    ),
    FcPatternAddInteger: func<(pattern: Pointer, name: string, value: number) => number>(
      'int FcPatternAddInteger(void *, const char *, int)',
    ),
    FcPatternGetString: func<(pattern: Pointer, name: string, nth: number, out: [string | null]) => number>(
      'int FcPatternGetString(void *, const char *, int, _Out_ const char **)',
    ),
    FcPatternGetInteger: func<(pattern: Pointer, name: string, nth: number, out: [number]) => number>(
      'int FcPatternGetInteger(void *, const char *, int, _Out_ int *)',
    ),
    FcPatternGetCharSet: func<(pattern: Pointer, name: string, nth: number, out: [Pointer | null]) => number>(
      'int FcPatternGetCharSet(void *, const char *, int, _Out_ void **)',
    ),
    FcCharSetHasChar: func<(charset: Pointer, codePoint: number) => number>('int FcCharSetHasChar(void *, uint32_t)'),
    FcWeightFromOpenType: func<(weight: number) => number>('int FcWeightFromOpenType(int)'),
    FcConfigSubstitute: func<(config: null, pattern: Pointer, kind: number) => number>(
      'int FcConfigSubstitute(void *, void *, int)',
    ),
    FcDefaultSubstitute: func<(pattern: Pointer) => void>('void FcDefaultSubstitute(void *)'),
    FcFontSort: func<(config: null, pattern: Pointer, trim: number, all: null, result: [number]) => Pointer | null>(
      'void *FcFontSort(void *, void *, int, void *, _Out_ int *)',
    ),
  }),
);

let loading: Promise<unknown> | undefined;

/** Reads the configuration on another thread. With a stale cache, that scans every font. */
export function loadFontconfig(): Promise<unknown> {
  return (loading ??= fontconfig().FcInit());
}

/** The patterns in an `FcFontSet`. */
export function patternsOf(set: Pointer): Pointer[] {
  const { decode } = ffi();
  const count = decode(set, 'int') as number;
  return count > 0 ? (decode(decode(set, 8, 'void *'), 'void *', count) as Pointer[]) : [];
}
