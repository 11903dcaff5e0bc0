import type { XcbRequest } from '../../../native/xcb.js';

/** Packs numbers, signed or not. Each digit of `widths` is the size in bytes of one of them. */
export function pack(widths: string, ...values: number[]): Buffer {
  const sizes = Array.from(widths, Number);
  const bytes = Buffer.alloc(sizes.reduce((sum, size) => sum + size, 0));
  sizes.reduce((offset, size, index) => {
    const value = (values[index] ?? 0) >>> 0;
    return bytes.writeUIntLE(value % 256 ** size, offset, size);
  }, 0);
  return bytes;
}

/** A list of 32-bit values. */
export function words(...values: number[]): Buffer {
  return pack('4'.repeat(values.length), ...values);
}

/** Adds the header and the padding. `detail` is the second byte, which for an extension is the minor opcode. */
export function request(opcode: number, detail: number, ...body: Uint8Array[]): XcbRequest {
  const units = 1 + Math.ceil(body.reduce((sum, part) => sum + part.length, 0) / 4);
  return { bytes: Buffer.concat([pack('112', opcode, detail, units), ...body], 4 * units) };
}

/** A mask and the values it announces. `order` names the mask's bits from the lowest. */
export function valueList<Name extends string>(order: readonly Name[], values: Partial<Record<Name, number>>): Buffer {
  const mask = order.reduce((bits, name, bit) => (values[name] === undefined ? bits : bits | (1 << bit)), 0);
  return words(mask, ...order.flatMap((name) => values[name] ?? []));
}
