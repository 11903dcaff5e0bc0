import type { XcbRequest } from '../../../native/xcb.js';

/** Packs numbers, signed or not. Each digit of `widths` is the size in bytes of one of them. */
export function pack(widths: string, ...values: number[]): Buffer {
  const bytes = Buffer.allocUnsafe(4 * widths.length);
  let offset = 0;
  for (let index = 0; index < widths.length; index++) {
    const size = Number(widths[index]);
    offset = bytes.writeUIntLE(((values[index] ?? 0) >>> 0) % 256 ** size, offset, size);
  }
  return bytes.subarray(0, offset);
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
