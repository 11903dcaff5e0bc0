import type { Connection } from './connection.js';
import { getProperty } from './requests.js';

const MAX_PROPERTY_BYTES = 1 << 20;

export interface Property {
  readonly type: number;
  readonly bytes: Buffer;
}

/** Undefined if the window or the property does not exist. */
export function propertyOf(reply: Buffer | undefined): Property | undefined {
  const type = reply?.readUInt32LE(8);
  if (!reply || !type) return undefined;
  return { type, bytes: reply.subarray(32, 32 + (reply.readUInt32LE(16) * reply.readUInt8(1)) / 8) };
}

export function wordsOf(bytes: Uint8Array | undefined): number[] {
  const buffer = Buffer.from(bytes ?? []);
  return Array.from({ length: buffer.length >> 2 }, (_, index) => buffer.readUInt32LE(4 * index));
}

export async function readBytes(connection: Connection, window: number, property: number): Promise<Buffer | undefined> {
  return propertyOf(await connection.ask(getProperty(window, property, MAX_PROPERTY_BYTES)))?.bytes;
}

/** A property that is a list of atoms, windows or numbers. Empty if it does not exist. */
export async function readWords(connection: Connection, window: number, property: number): Promise<number[]> {
  return wordsOf(await readBytes(connection, window, property));
}
