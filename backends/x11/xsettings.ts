const INTEGER = 0;
const STRING = 1;
const COLOUR_BYTES = 8;
const HEADER_BYTES = 12;

const padded = (length: number): number => 4 * Math.ceil(length / 4);

/** The whole numbers in an `_XSETTINGS_SETTINGS` property. Of one that is cut short, those before the cut. */
export function parseIntegerSettings(bytes: Buffer): Map<string, number> {
  const settings = new Map<string, number>();
  const read = (at: number, size: number): number =>
    bytes[0] ? bytes.readUIntBE(at, size) : bytes.readUIntLE(at, size);
  for (let at = HEADER_BYTES; at + 4 <= bytes.length;) {
    const [type, nameLength] = [bytes[at], read(at + 2, 2)];
    const name = bytes.toString('latin1', at + 4, at + 4 + nameLength);
    // A serial number lies between the name and the value.
    at += 4 + padded(nameLength) + 4;
    if (at + 4 > bytes.length) break;
    if (type === INTEGER) settings.set(name, read(at, 4) | 0);
    at += type === INTEGER ? 4 : type === STRING ? 4 + padded(read(at, 4)) : COLOUR_BYTES;
  }
  return settings;
}
