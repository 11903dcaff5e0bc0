import { closeSync, fstatSync, openSync, readSync } from 'node:fs';

const HEADER_BYTES = 12;
const RECORD_BYTES = 16;
const VERSIONS = new Set(['\0\x01\0\0', 'OTTO', 'true']);

/**
 * One face of an OpenType file or collection, as a font file of its own with only the tables that `keep` accepts.
 * Throws when the file is of another kind, or is cut short.
 */
export function readFace(file: string, index: number, keep: (tag: string) => boolean): Buffer {
  const fd = openSync(file, 'r');
  try {
    const fileSize = fstatSync(fd).size;
    const read = (position: number, length: number): Buffer => {
      if (position + length > fileSize) throw new Error(`${file} is cut short.`);
      const bytes = Buffer.allocUnsafe(length);
      readSync(fd, bytes, 0, length, position);
      return bytes;
    };

    const start = tagOf(read(0, 4)) === 'ttcf' ? read(HEADER_BYTES + 4 * index, 4).readUInt32BE() : 0;
    const header = read(start, HEADER_BYTES);
    if (!VERSIONS.has(tagOf(header))) throw new Error(`${file} is not an OpenType or TrueType font.`);
    const records = Array.from({ length: header.readUInt16BE(4) }, (_, nth) =>
      read(start + HEADER_BYTES + nth * RECORD_BYTES, RECORD_BYTES),
    ).filter((record) => keep(tagOf(record)));

    header.writeUInt16BE(records.length, 4);
    let offset = HEADER_BYTES + records.length * RECORD_BYTES;
    const tables = records.flatMap((record) => {
      const table = read(record.readUInt32BE(8), record.readUInt32BE(12));
      const padding = Buffer.alloc(-table.length & 3);
      record.writeUInt32BE(offset, 8);
      offset += table.length + padding.length;
      return [table, padding];
    });
    return Buffer.concat([header, ...records, ...tables]);
  } finally {
    closeSync(fd);
  }
}

function tagOf(bytes: Buffer): string {
  return bytes.toString('latin1', 0, 4);
}
