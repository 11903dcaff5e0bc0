// GTK and its libraries have hundreds of plain functions, so these bindings are tables: the result, then the parameters.
import { defineLibrary, ffi, type Library, type LibrarySource, type Pointer } from '../ffi.js';

interface Types {
  void: void;
  bool: boolean;
  int: number;
  uint: number;
  long: number;
  double: number;
  ptr: Pointer;
  'ptr?': Pointer | null;
  str: string;
  'str?': string | null;
  /** Memory of ours, which C reads or fills during the call. */
  mem: ArrayBufferView | null;
}

export type TypeName = keyof Types;
export type Values<Names extends readonly TypeName[]> = { -readonly [Index in keyof Names]: Types[Names[Index]] };
type Row = readonly [TypeName, ...TypeName[]];
type Bound<R extends Row> = R extends readonly [infer Result extends TypeName, ...infer Rest extends TypeName[]]
  ? (...args: Values<Rest>) => Types[Result]
  : never;

const C_TYPES: Record<TypeName, string> = {
  void: 'void',
  bool: 'int',
  int: 'int',
  uint: 'unsigned int',
  long: 'long',
  double: 'double',
  ptr: 'void *',
  'ptr?': 'void *',
  str: 'const char *',
  'str?': 'const char *',
  mem: 'void *',
};

/** Each is called before any call into these libraries, since any may leave work for the main context. */
export const callWatchers = new Set<() => void>();
let halted = false;

/** GTK ends the process if it touches a display that has gone. From here on each call does nothing, and gives zero. */
export function halt(): void {
  halted = true;
}

export function isHalted(): boolean {
  return halted;
}

/** Each function is looked up at its first call, so that a GTK built for one display only still loads. */
export function defineTable<const Table extends Record<string, Row>>(
  source: LibrarySource,
  table: Table,
): Library<{ [Name in keyof Table]: Bound<Table[Name]> }> {
  return defineLibrary(source, ({ func }) => {
    const entries = Object.entries(table).map(([name, [result, ...parameters]]) => {
      let bound: ((...args: unknown[]) => unknown) | undefined;
      const call = (...args: unknown[]): unknown => {
        if (halted) return C_TYPES[result].endsWith('*') ? null : result === 'bool' ? false : 0;
        for (const watcher of callWatchers) watcher();
        bound ??= func(`${C_TYPES[result]} ${name}(${parameters.map((type) => C_TYPES[type]).join(', ')})`);
        const value = bound!(...args.map((arg) => (typeof arg === 'boolean' ? Number(arg) : arg)));
        return result === 'bool' ? value !== 0 : value;
      };
      return [name, call];
    });
    return Object.fromEntries(entries);
  });
}

export interface Callback {
  readonly address: Pointer;
  /** C must pass this back, as the last argument. */
  readonly data: Pointer;
  /** Later calls from C do nothing. */
  release(): void;
}

const handlers = new Map<Pointer, (...args: unknown[]) => unknown>();
/** koffi has a fixed number of callbacks, so one serves all handlers with the same parameters. */
const trampolines = new Map<string, Pointer>();
let lastId = 0n;

/** `handler` runs inside C. C gets 1 if it gives true, and otherwise 0, which serves as a null pointer too. */
export function createCallback<const Names extends readonly TypeName[]>(
  parameters: Names,
  handler: (...args: Values<Names>) => unknown,
): Callback {
  const types = [...parameters.map((type) => C_TYPES[type]), 'void *'];
  const relay = (...args: unknown[]): number => Number(handlers.get(args.pop() as Pointer)?.(...args) === true);
  const address = trampolines.get(types.join()) ?? ffi().register(relay, ffi().pointer(ffi().proto('intptr_t', types)));
  trampolines.set(types.join(), address);
  const data = ++lastId;
  handlers.set(data, handler as (...args: unknown[]) => unknown);
  return { address, data, release: () => void handlers.delete(data) };
}

/** A callback that C calls once. */
export function oneShot<const Names extends readonly TypeName[]>(
  parameters: Names,
  handler: (...args: Values<Names>) => unknown,
): [address: Pointer, data: Pointer] {
  const callback = createCallback(parameters, (...args) => {
    callback.release();
    handler(...args);
  });
  return [callback.address, callback.data];
}

export interface Struct<Fields> {
  read(address: Pointer): Fields;
  write(address: Pointer, fields: Partial<Fields>): void;
}

/** The first fields of a C struct, with their C types. */
export function defineStruct<Fields>(fields: Record<keyof Fields, string>): Struct<Fields> {
  let made: ReturnType<ReturnType<typeof ffi>['struct']> | undefined;
  const type = (): NonNullable<typeof made> => (made ??= ffi().struct(fields));
  return {
    read: (address) => ffi().decode(address, type()) as Fields,
    write(address, values) {
      for (const [name, value] of Object.entries(values)) {
        ffi().encode(address, ffi().offsetof(type(), name), fields[name as keyof Fields], value);
      }
    },
  };
}

/** Room for C to put a pointer in. */
export class PointerSlot extends BigUint64Array {
  constructor() {
    super(1);
  }

  get value(): Pointer | null {
    return this[0] || null;
  }
}

export function readPointers(address: Pointer, count: number): Pointer[] {
  return count > 0 ? (ffi().decode(address, 'void *', count) as Pointer[]) : [];
}

export function readString(address: Pointer): string {
  return ffi().decode(address, 'char', -1) as string;
}
