import { createPrivateKey, createPublicKey, type KeyObject } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf, MullionError } from '../../../core/errors.js';
import type { UpdateFormat } from '../../../services/updates/contract.js';
import { digestOf } from '../../../services/updates/digest.js';
import { signRelease, UPDATE_FORMATS } from '../../../services/updates/manifest.js';
import { put } from '../tools.js';
import type { Build } from './formats/build.js';

export async function readSigningKey(path: string): Promise<KeyObject> {
  try {
    const key = createPrivateKey(await readFile(path));
    if (key.asymmetricKeyType === 'ed25519') return key;
    throw new Error(`it is a key of type ${key.asymmetricKeyType}`);
  } catch (cause) {
    const remedy = 'Make an Ed25519 key with: openssl genpkey -algorithm ed25519 -out update-key.pem';
    throw new MullionError('invalid-argument', `Cannot sign with ${path}: ${messageOf(cause)}. ${remedy}`, { cause });
  }
}

/** As the app passes it to `updates.check`. */
export function publicKeyOf(key: KeyObject): string {
  return createPublicKey(key).export({ type: 'spki', format: 'der' }).toString('base64');
}

export function isUpdateFormat(format: string): format is UpdateFormat {
  return (UPDATE_FORMATS as readonly string[]).includes(format);
}

/** `made` gives the file name of each format. */
export async function writeUpdateManifest(
  { app, products }: Build,
  made: ReadonlyMap<string, string>,
  key: KeyObject,
  notes: string,
): Promise<string> {
  const files = [];
  for (const [format, name] of made) {
    const path = join(products, name);
    if (isUpdateFormat(format))
      files.push({ format, name, size: (await stat(path)).size, sha256: await digestOf(path) });
  }
  const name = `update-${process.arch}.json`;
  await put(
    join(products, name),
    signRelease({ id: app.id, version: app.version, arch: process.arch, notes, files }, key),
  );
  return name;
}
