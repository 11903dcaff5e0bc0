/** libwayland's `wl_interface`, `wl_message`, `wl_array` and `wl_argument`, as C lays them out. */
import { copyBytes, ffi, type Pointer } from './ffi.js';

/** int, uint, fixed, string, object, new id, array and descriptor, by their letters in a signature. */
export type ArgumentType = 'i' | 'u' | 'f' | 's' | 'o' | 'n' | 'a' | 'h';
export type NativeArgument = number | string | Pointer | Uint8Array | null;

export interface NativeMessage {
  readonly name: string;
  readonly signature: string;
  /** For each argument, the table of its interface where libwayland must know it. */
  readonly tables: readonly (Pointer | null)[];
}

/** The most that libwayland buffers, and so the size of the largest message. */
export const MAX_MESSAGE_BYTES = 4096;

const FIXED_ONE = 256;

let knownWordSize: number | undefined;
const wordSize = (): number => (knownWordSize ??= ffi().sizeof('void *'));

/** Memory at a fixed address, handed out from the front. */
class Arena {
  readonly #bytes: Buffer;
  readonly #address: Pointer;
  #used = 0;

  constructor(size: number) {
    this.#bytes = Buffer.allocUnsafeSlow(size);
    this.#address = ffi().address(this.#bytes);
  }

  clear(): void {
    this.#used = 0;
  }

  addBytes(bytes: Uint8Array): Pointer {
    const offset = this.#reserve(bytes.length);
    this.#bytes.set(bytes, offset);
    return this.#address + BigInt(offset);
  }

  addString(text: string): Pointer {
    return this.addBytes(Buffer.from(`${text}\0`));
  }

  /** A struct or array of words. A number is 32 bits in a word of its own, and a pair of numbers lies side by side. */
  addWords(words: readonly (Pointer | null | number | readonly [number, number])[]): Pointer {
    const size = wordSize();
    const start = this.#reserve(words.reduce<number>((sum, word) => sum + (Array.isArray(word) ? 8 : size), 0));
    let offset = start;
    for (const word of words) {
      if (Array.isArray(word)) {
        for (const half of word as number[]) offset = this.#bytes.writeInt32LE(half, offset);
        continue;
      }
      if (typeof word === 'number') this.#bytes.writeInt32LE(word | 0, offset);
      else if (size === 8) this.#bytes.writeBigUInt64LE((word as Pointer | null) ?? 0n, offset);
      else this.#bytes.writeUInt32LE(Number(word), offset);
      offset += size;
    }
    return this.#address + BigInt(start);
  }

  #reserve(length: number): number {
    const offset = this.#used;
    this.#used += Math.ceil(length / 8) * 8;
    return offset;
  }
}

// libwayland keeps pointers into the tables, so they are never freed.
const tableMemory: Arena[] = [];

/** Builds a `wl_interface`. */
export function createInterfaceTable(
  name: string,
  version: number,
  requests: readonly NativeMessage[],
  events: readonly NativeMessage[],
): Pointer {
  const sizeOf = (message: NativeMessage): number =>
    Buffer.byteLength(message.name + message.signature) + 8 * (message.tables.length + 5);
  const arena = new Arena([...requests, ...events].reduce((sum, each) => sum + sizeOf(each), name.length + 64));
  tableMemory.push(arena);
  const addMessages = (messages: readonly NativeMessage[]): Pointer =>
    arena.addWords(
      messages.flatMap((each) => [
        arena.addString(each.name),
        arena.addString(each.signature),
        arena.addWords(each.tables),
      ]),
    );
  return arena.addWords([
    arena.addString(name),
    [version, requests.length],
    addMessages(requests),
    events.length,
    addMessages(events),
  ]);
}

let scratch: Arena | undefined;

/** Builds a `wl_argument` array for a message that fits `MAX_MESSAGE_BYTES`. It is valid until the next call. */
export function packArguments(types: readonly ArgumentType[], values: readonly NativeArgument[]): Pointer {
  const arena = (scratch ??= new Arena(2 * MAX_MESSAGE_BYTES));
  arena.clear();
  return arena.addWords(
    values.map((value, index) => {
      if (typeof value === 'number') return types[index] === 'f' ? Math.round(value * FIXED_ONE) : value;
      if (typeof value === 'string') return arena.addString(value);
      if (!(value instanceof Uint8Array)) return value;
      return arena.addWords([BigInt(value.length), BigInt(value.length), arena.addBytes(value)]);
    }),
  );
}

/** Copies the values out of a `wl_argument` array. */
export function unpackArguments(types: readonly ArgumentType[], args: Pointer): NativeArgument[] {
  const { decode } = ffi();
  return types.map((type, index) => {
    const address = args + BigInt(index * wordSize());
    if (type === 'u') return decode.uint32(address);
    if (type === 'i' || type === 'h') return decode.int32(address);
    if (type === 'f') return decode.int32(address) / FIXED_ONE;
    const pointer = decode(address, 'void *') as Pointer | null;
    if (pointer === null || type === 'o' || type === 'n') return pointer;
    if (type === 's') return decode.string(pointer);
    const length = Number(decode(pointer, 'size_t'));
    return length === 0 ? new Uint8Array() : copyBytes(decode(pointer, 2 * wordSize(), 'void *') as Pointer, length);
  });
}
