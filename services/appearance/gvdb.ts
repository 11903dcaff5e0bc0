const HEADER_BYTES = 24;
const ITEM_BYTES = 24;
const NO_PARENT = 0xffff_ffff;

export type SettingValue = string | number | boolean;

/**
 * A hash table of GLib's GVDB format, which holds dconf's databases and the compiled GSettings schemas. A damaged
 * file reads as one with no such key.
 *
 * A table is a Bloom filter, then buckets that index the items, then the items. An item holds its key's hash, its
 * parent's index, the part of the key after its parent's, a type letter and the span of its value.
 */
export class GvdbTable {
  readonly #file: Buffer;
  readonly #start: number;
  readonly #end: number;

  static open(file: Buffer | undefined): GvdbTable | undefined {
    if (!file || file.length < HEADER_BYTES || file.toString('latin1', 0, 8) !== 'GVariant') return undefined;
    return new GvdbTable(file, 16);
  }

  private constructor(file: Buffer, spanAt: number) {
    this.#file = file;
    this.#start = file.readUInt32LE(spanAt);
    this.#end = Math.min(file.readUInt32LE(spanAt + 4), file.length);
  }

  table(key: string): GvdbTable | undefined {
    const item = this.#find(key, 'H');
    return item === undefined ? undefined : new GvdbTable(this.#file, item + 16);
  }

  /** A string, boolean or double. Of a tuple, as a schema's key is, the first member. */
  value(key: string): SettingValue | undefined {
    const item = this.#find(key, 'v');
    if (item === undefined) return undefined;
    // A serialised variant is its content, NUL, then its type.
    const bytes = this.#file.subarray(this.#file.readUInt32LE(item + 16), this.#file.readUInt32LE(item + 20));
    const length = bytes.lastIndexOf(0);
    const type = bytes.toString('latin1', length + 1).replace(/^\(/, '')[0];
    if (type === 's' && length >= 1) return bytes.toString('utf8', 0, bytes.indexOf(0));
    if (type === 'b' && length >= 1) return bytes[0] !== 0;
    return type === 'd' && length >= 8 ? bytes.readDoubleLE(0) : undefined;
  }

  #find(key: string, type: string): number | undefined {
    const file = this.#file;
    if (this.#start + 8 > this.#end) return undefined;
    const buckets = this.#start + 8 + 4 * (file.readUInt32LE(this.#start) & 0x7ff_ffff);
    const bucketCount = file.readUInt32LE(this.#start + 4);
    const items = buckets + 4 * bucketCount;
    if (bucketCount === 0 || items > this.#end) return undefined;
    const count = Math.floor((this.#end - items) / ITEM_BYTES);
    const hash = Buffer.from(key).reduce((sum, byte) => (sum * 33 + byte) >>> 0, 5381);
    const bucket = hash % bucketCount;
    const last = bucket + 1 < bucketCount ? Math.min(file.readUInt32LE(buckets + 4 * bucket + 4), count) : count;
    const isNamed = (index: number, name: string): boolean => {
      if (index >= count) return false;
      const item = items + index * ITEM_BYTES;
      const at = file.readUInt32LE(item + 8);
      const part = file.toString('utf8', at, at + file.readUInt16LE(item + 12));
      const parent = file.readUInt32LE(item + 4);
      if (parent === NO_PARENT) return part === name;
      return part !== '' && name.endsWith(part) && isNamed(parent, name.slice(0, -part.length));
    };
    for (let index = file.readUInt32LE(buckets + 4 * bucket); index < last; index++) {
      const item = items + index * ITEM_BYTES;
      if (file.readUInt32LE(item) === hash && file[item + 14] === type.charCodeAt(0) && isNamed(index, key))
        return item;
    }
    return undefined;
  }
}
