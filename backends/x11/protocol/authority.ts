import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import type { XcbAuth } from '../../../native/xcb.js';

const FAMILY_INTERNET = 0;
const FAMILY_INTERNET_6 = 6;
const FAMILY_LOCAL = 256;
const FAMILY_WILD = 0xffff;

interface Entry extends XcbAuth {
  readonly family: number;
  readonly address: Buffer;
  readonly display: string;
  readonly name: Buffer;
}

/** The cookie for a display from the user's Xauthority file. `peer` is the server's IP address, if it has one. */
export function findCookie(env: NodeJS.ProcessEnv, display: number, peer: string | undefined): XcbAuth | undefined {
  let file: Buffer;
  try {
    file = readFileSync(env.XAUTHORITY || `${env.HOME}/.Xauthority`);
  } catch {
    // Many servers let local users in without one.
    return undefined;
  }
  return [...entriesOf(file)].find(
    (entry) =>
      entry.name.toString() === 'MIT-MAGIC-COOKIE-1' &&
      (entry.display === '' || entry.display === String(display)) &&
      isFor(entry, peer),
  );
}

function isFor({ family, address }: Entry, peer: string | undefined): boolean {
  if (family === FAMILY_WILD) return true;
  // A display forwarded by ssh is on the loopback address, and filed under the host's name.
  if (!peer || peer === '127.0.0.1' || peer === '::1') return family === FAMILY_LOCAL && `${address}` === hostname();
  if (family === FAMILY_INTERNET) return address.join('.') === peer;
  const { isIP, SocketAddress } = process.getBuiltinModule('node:net');
  const written = address.toString('hex').replace(/.{4}(?!$)/g, '$&:');
  if (family !== FAMILY_INTERNET_6 || !isIP(written)) return false;
  return new SocketAddress({ address: written, family: 'ipv6' }).address === peer;
}

/** Each entry is a family and four counted strings, all big-endian. A damaged tail is left out. */
function* entriesOf(file: Buffer): Generator<Entry> {
  let offset = 0;
  const take = (length: number): Buffer => file.subarray(offset, (offset += length));
  const number = (): number => take(2).reduce((high, low) => high * 256 + low, 0);
  const field = (): Buffer => take(number());
  for (;;) {
    const entry = { family: number(), address: field(), display: field().toString(), name: field(), data: field() };
    if (offset > file.length) return;
    yield entry;
  }
}
