import { closeSync, fstatSync, openSync, readSync } from 'node:fs';

/** One face of an OpenType file or collection, on disk or in memory. */
export interface FaceSource {
  readonly data: string | Buffer;
  readonly index: number;
}

export type Tables = Map<string, Buffer>;
type Read = (position: number, length: number) => Buffer;

const HEADER_BYTES = 12;
const RECORD_BYTES = 16;
const VERSIONS = new Set(['\0\x01\0\0', 'OTTO', 'true']);

/** Every table of a face, empty unless `wanted`. Throws when the data is of another kind, or is cut short. */
export function readTables({ data, index }: FaceSource, wanted: (tag: string) => boolean): Tables {
  return reading(data, (read, size) => {
    const start = tagOf(read(0, 4)) === 'ttcf' ? faceOffset(read, index) : 0;
    const header = read(start, HEADER_BYTES);
    if (!VERSIONS.has(tagOf(header))) throw new Error('it is not an OpenType or TrueType font');
    const tables: Tables = new Map();
    for (let nth = 0; nth < header.readUInt16BE(4); nth++) {
      const record = read(start + HEADER_BYTES + nth * RECORD_BYTES, RECORD_BYTES);
      const [tag, offset, length] = [tagOf(record), record.readUInt32BE(8), record.readUInt32BE(12)];
      if (offset + length > size) throw new Error('it is cut short');
      // A bitmap font in this container may have an empty table of outlines.
      if (length === 0) continue;
      tables.set(tag, read(offset, wanted(tag) ? length : 0));
    }
    return tables;
  });
}

/** A font file, in parts, with those of `tables` that are not empty. */
export function writeFont(tables: Tables): Buffer[] {
  const tags = [...tables.keys()].filter((tag) => tables.get(tag)!.length > 0).sort();
  const directory = Buffer.alloc(HEADER_BYTES + tags.length * RECORD_BYTES);
  directory.write(tables.has('CFF ') || tables.has('CFF2') ? 'OTTO' : '\0\x01\0\0', 'latin1');
  directory.writeUInt16BE(tags.length, 4);
  let offset = directory.length;
  const parts = tags.flatMap((tag, nth) => {
    const table = tables.get(tag)!;
    const record = directory.subarray(HEADER_BYTES + nth * RECORD_BYTES);
    record.write(tag, 'latin1');
    record.writeUInt32BE(offset, 8);
    record.writeUInt32BE(table.length, 12);
    const padding = Buffer.alloc(-table.length & 3);
    offset += table.length + padding.length;
    return [table, padding];
  });
  return [directory, ...parts];
}

function faceOffset(read: Read, index: number): number {
  if (index >= read(8, 4).readUInt32BE()) throw new Error(`it has no face ${index}`);
  return read(HEADER_BYTES + 4 * index, 4).readUInt32BE();
}

function reading<T>(data: string | Buffer, use: (read: Read, size: number) => T): T {
  const within = (size: number, read: Read): T =>
    use((position, length) => {
      if (position + length > size) throw new Error('it is cut short');
      return read(position, length);
    }, size);
  if (typeof data !== 'string') return within(data.length, (at, length) => data.subarray(at, at + length));
  const fd = openSync(data, 'r');
  try {
    return within(fstatSync(fd).size, (position, length) => {
      const bytes = Buffer.alloc(length);
      readSync(fd, bytes, 0, length, position);
      return bytes;
    });
  } finally {
    closeSync(fd);
  }
}

function tagOf(bytes: Buffer): string {
  return bytes.toString('latin1', 0, 4);
}
