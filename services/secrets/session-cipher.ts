import { createCipheriv, createDecipheriv, getDiffieHellman, hkdfSync, randomBytes } from 'node:crypto';
import { MullionError } from '../../core/errors.js';

/** The only encryption that the Secret Service specification defines. */
export const ALGORITHM = 'dh-ietf1024-sha256-aes128-cbc-pkcs7';

export interface SessionCipher {
  encrypt(plain: Uint8Array): [iv: Uint8Array, encrypted: Uint8Array];
  decrypt(iv: Uint8Array, encrypted: Uint8Array): Buffer;
}

export function startKeyExchange(): { publicKey: Uint8Array; finish(theirs: unknown): SessionCipher } {
  const group = getDiffieHellman('modp2');
  const finish = (theirs: unknown): SessionCipher => {
    const shared = understood('key', () => group.computeSecret(theirs as Uint8Array));
    const key = Buffer.from(hkdfSync('sha256', shared, '', '', 16));
    return {
      encrypt(plain) {
        const iv = randomBytes(16);
        const cipher = createCipheriv('aes-128-cbc', key, iv);
        return [iv, Buffer.concat([cipher.update(plain), cipher.final()])];
      },
      decrypt: (iv, encrypted) =>
        understood('secret', () => {
          const cipher = createDecipheriv('aes-128-cbc', key, iv);
          return Buffer.concat([cipher.update(encrypted), cipher.final()]);
        }),
    };
  };
  return { publicKey: group.generateKeys(), finish };
}

function understood(what: string, compute: () => Buffer): Buffer {
  try {
    return compute();
  } catch (cause) {
    throw new MullionError('protocol', `The keyring sent a ${what} that does not fit the session.`, { cause });
  }
}
