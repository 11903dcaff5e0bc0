import { createRequire } from 'node:module';
import type Koffi from 'koffi';

/** The address of C memory. A null pointer is `null`. */
export type Pointer = bigint;

let loaded: typeof Koffi | undefined;

/** The FFI package, loaded on first use. For binding files in this folder only. */
export function ffi(): typeof Koffi {
  return (loaded ??= load());
}

function load(): typeof Koffi {
  const koffi = createRequire(import.meta.url)('koffi') as typeof Koffi;
  try {
    // A threaded call gets a stack of 128 kB, which is too little for one that loads codecs and their drivers.
    koffi.config({ async_stack_size: 2 ** 21 });
  } catch {
    // The app has used the package already, and its settings stand.
  }
  return koffi;
}

export interface LibrarySource {
  readonly soname: string;
  readonly debian: string;
  readonly fedora: string;
}

export class MissingLibraryError extends Error {
  constructor({ soname, debian, fedora }: LibrarySource, cause: unknown) {
    super(`Cannot load ${soname}. Install ${debian} (Debian, Ubuntu) or ${fedora} (Fedora).`, { cause });
  }
}

type Signature = (...args: never[]) => unknown;

export interface Binder {
  /** Binds a C prototype. `F` is the caller's promise about its JavaScript types. */
  func<F extends Signature>(prototype: string): F;
  /** Binds a function that waits on another process, so that it runs on a pool thread. */
  threaded<F extends Signature>(prototype: string): (...args: Parameters<F>) => Promise<ReturnType<F>>;
  /** The address of an exported variable or function. */
  symbol(name: string): Pointer;
}

export type Library<T> = (() => T) & { readonly source: LibrarySource };

/** Returns a getter that loads the library and runs `bind` once, on first use. */
export function defineLibrary<T>(source: LibrarySource, bind: (library: Binder) => T): Library<T> {
  let bound: T | undefined;
  return Object.assign(() => (bound ??= bind(open(source))), { source });
}

const [RTLD_LAZY, RTLD_NODELETE] = [0x1, 0x1000];
let dlopen: ((name: string, flags: number) => unknown) | undefined;

/** koffi unloads libraries as the process ends, which crashes any thread that is running in one, such as Pango's. */
function keepLoaded(soname: string): void {
  dlopen ??= ffi().load(null).func('void *dlopen(const char *, int)');
  dlopen(soname, RTLD_LAZY | RTLD_NODELETE);
}

function open(source: LibrarySource): Binder {
  const koffi = ffi();
  let library: ReturnType<typeof koffi.load>;
  try {
    library = koffi.load(source.soname);
    keepLoaded(source.soname);
  } catch (cause) {
    throw new MissingLibraryError(source, cause);
  }
  return {
    func: <F extends Signature>(prototype: string) => library.func(prototype) as unknown as F,
    threaded<F extends Signature>(prototype: string) {
      const func = library.func(prototype);
      return (...args: Parameters<F>) =>
        new Promise<ReturnType<F>>((resolve, reject) => {
          func.async(...args, (error: unknown, result: ReturnType<F>) => (error ? reject(error) : resolve(result)));
        });
    },
    symbol: (name) => library.symbol(name) as Pointer,
  };
}

/** C memory as bytes, without a copy. Touching them after C has freed the memory crashes the process. */
export function viewBytes(address: Pointer, length: number): Buffer {
  return Buffer.from(ffi().view(address, length));
}

/** A copy of C memory. */
export function copyBytes(address: Pointer, length: number): Buffer {
  return Buffer.from(ffi().decode(address, 'uint8_t', length) as Uint8Array);
}

/** The name of the last C call's `errno`, such as `ENOENT`. */
export function lastErrorName(): string {
  const number = ffi().errno();
  return Object.entries(ffi().os.errno).find(([, value]) => value === number)?.[0] ?? `errno ${number}`;
}
