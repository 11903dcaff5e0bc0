/** The update manifest. The release is JSON inside a string, so that the signed bytes are exactly those stored. */
import { type KeyObject, sign, verify } from 'node:crypto';
import { MullionError } from '../../core/errors.js';
import { isRecord } from '../validate.js';
import type { UpdateFormat } from './contract.js';
import { isVersion } from './version.js';

export const UPDATE_FORMATS: readonly UpdateFormat[] = ['appimage', 'deb', 'rpm', 'tarball'];

export interface ReleaseFile {
  readonly format: UpdateFormat;
  readonly name: string;
  readonly size: number;
  readonly sha256: string;
}

export interface Release {
  readonly id: string;
  readonly version: string;
  /** As `process.arch` has it. */
  readonly arch: string;
  readonly notes: string;
  readonly files: readonly ReleaseFile[];
}

const FORMAT = 1;

/** The prefix keeps anything else that the key has signed from passing as a release. */
const signedBytes = (release: string): Buffer => Buffer.from(`mullion-update-${FORMAT}\n${release}`);

export function signRelease(given: Release, key: KeyObject): string {
  const release = JSON.stringify(given);
  const signature = sign(null, signedBytes(release), key).toString('base64');
  return `${JSON.stringify({ format: FORMAT, release, signature }, undefined, 2)}\n`;
}

export function verifyRelease(text: string, key: KeyObject): Release {
  const { format, release, signature } = parse(text);
  if (typeof format === 'number' && format > FORMAT) {
    throw new MullionError('unsupported', `The update manifest has format ${format}. Install the new version by hand.`);
  }
  if (format !== FORMAT || typeof release !== 'string' || typeof signature !== 'string') distrust('is not a manifest');
  if (!verify(null, signedBytes(release), key, Buffer.from(signature, 'base64')))
    distrust("is not signed with the app's key");

  const { id, version, arch, notes, files } = parse(release);
  const isWhole = typeof id === 'string' && typeof arch === 'string' && typeof notes === 'string';
  if (!isWhole || !isVersion(version) || !Array.isArray(files) || !files.every(isFile)) distrust('is incomplete');
  // A later Mullion may add formats.
  return { id, version, arch, notes, files: files.filter((file) => UPDATE_FORMATS.includes(file.format)) };
}

function isFile(file: unknown): file is ReleaseFile {
  if (!isRecord(file) || typeof file.name !== 'string' || typeof file.sha256 !== 'string') return false;
  return /^\w[\w.~+-]*$/.test(file.name) && /^[\da-f]{64}$/.test(file.sha256) && Number.isSafeInteger(file.size);
}

function parse(text: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(text);
    if (isRecord(value)) return value;
  } catch {
    // Refused below, like any other text that is not an object.
  }
  return distrust('is not a manifest');
}

export function distrust(problem: string): never {
  throw new MullionError('damaged', `What the update server sent ${problem}. Check the URL and the public key.`);
}
