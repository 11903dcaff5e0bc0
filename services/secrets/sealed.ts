import { createCipheriv, createDecipheriv, randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { messageOf, MullionError } from '../../core/errors.js';
import { parseJson } from '../storage/text.js';
import { isRecord } from '../validate.js';

const FORMAT = 1;
/** Fixed by the format, so a file can ask neither for a weaker key nor for all the memory. It takes 64 MiB. */
const SCRYPT = { N: 2 ** 16, r: 8, p: 2, maxmem: 2 ** 27 };
const CIPHER = 'aes-256-gcm';
const LENGTHS = { salt: 16, check: 16, nonce: 12, tag: 16 };

/** The file. `check` comes from scrypt beside the key, and tells a wrong passphrase from a damaged file. */
export type Sealed = Record<keyof typeof LENGTHS | 'data', Buffer>;

export interface FileKey {
  readonly salt: Buffer;
  readonly check: Buffer;
  readonly key: Buffer;
}

export function deriveKey(passphrase: string, salt: Buffer = randomBytes(LENGTHS.salt)): Promise<FileKey> {
  return new Promise((resolve, reject) => {
    // Input methods differ in how they compose an accent.
    scrypt(passphrase.normalize('NFC'), salt, 32 + LENGTHS.check, SCRYPT, (error, bytes) =>
      error ? reject(error) : resolve({ salt, key: bytes.subarray(0, 32), check: bytes.subarray(32) }),
    );
  });
}

export function fits(key: FileKey, sealed: Sealed): boolean {
  return timingSafeEqual(key.check, sealed.check);
}

export function seal(secrets: ReadonlyMap<string, string>, { salt, check, key }: FileKey): string {
  const nonce = randomBytes(LENGTHS.nonce);
  const cipher = createCipheriv(CIPHER, key, nonce);
  const data = Buffer.concat([cipher.update(JSON.stringify([...secrets])), cipher.final()]);
  const fields = Object.entries({ salt, check, nonce, tag: cipher.getAuthTag(), data });
  const encoded = Object.fromEntries(fields.map(([name, bytes]) => [name, bytes.toString('base64')]));
  return `${JSON.stringify({ format: FORMAT, ...encoded }, undefined, 2)}\n`;
}

export function unseal({ nonce, tag, data }: Sealed, { key }: FileKey, path: string): Map<string, string> {
  try {
    const cipher = createDecipheriv(CIPHER, key, nonce).setAuthTag(tag);
    return new Map(JSON.parse(Buffer.concat([cipher.update(data), cipher.final()]).toString()) as [string, string][]);
  } catch {
    throw damaged(path, 'its content has been altered');
  }
}

export function parseSealed(bytes: Buffer, path: string): Sealed {
  let json: unknown;
  try {
    json = parseJson(bytes);
  } catch (error) {
    throw damaged(path, messageOf(error));
  }
  const fields = isRecord(json) ? json : {};
  if (typeof fields.format === 'number' && fields.format > FORMAT) {
    throw new MullionError(
      'unsupported',
      `${path} has format ${fields.format}, from a newer program. Update this one.`,
    );
  }
  if (fields.format !== FORMAT) throw damaged(path, `it lacks "format": ${FORMAT}`);
  const entries = Object.entries({ ...LENGTHS, data: undefined }).map(([name, length]) => {
    const value = typeof fields[name] === 'string' ? Buffer.from(fields[name], 'base64') : undefined;
    if (!value || value.length !== (length ?? value.length)) throw damaged(path, `its "${name}" is not valid`);
    return [name, value];
  });
  return Object.fromEntries(entries) as Sealed;
}

function damaged(path: string, reason: string): MullionError {
  return new MullionError('damaged', `${path} cannot be read: ${reason}. Restore it, or remove it to start again.`);
}
