import { createPublicKey, type KeyObject } from 'node:crypto';
import { access, constants, realpath } from 'node:fs/promises';
import { dirname, sep } from 'node:path';
import { MullionError } from '../../core/errors.js';
import type { Context } from '../context.js';
import { demand, demandHandler, demandName, isRecord } from '../validate.js';
import type { Update, Updates } from './contract.js';
import { fetchBody } from './fetch.js';
import { distrust, type Release, type ReleaseFile, verifyRelease } from './manifest.js';
import { saveVerified } from './save.js';
import { isNewer, isVersion } from './version.js';

const LARGEST_MANIFEST = 2 ** 20;

export function createUpdates(context: Context): Updates {
  return {
    async check(options) {
      demand(isRecord(options as unknown), 'updates.check takes { url, publicKey, currentVersion }.');
      const { currentVersion, signal } = options;
      const url = parseUrl(String(options.url));
      const key = parseKey(options.publicKey);
      demand(
        isVersion(currentVersion),
        `currentVersion must be such as "1.2.3", not ${JSON.stringify(currentVersion)}.`,
      );

      const chunks: Uint8Array[] = [];
      let size = 0;
      for await (const chunk of fetchBody(context, url, signal)) {
        if ((size += chunk.length) > LARGEST_MANIFEST) distrust('is too large for a manifest');
        chunks.push(chunk);
      }
      const release = verifyRelease(Buffer.concat(chunks).toString(), key);
      if (release.id !== context.id) distrust(`is for ${release.id}, not ${context.id}`);
      if (release.arch !== process.arch) distrust(`is for ${release.arch}, not ${process.arch}`);
      // An old manifest has a good signature too, so only a higher version counts.
      return isNewer(release.version, currentVersion) ? describe(context, release, url) : undefined;
    },
  };
}

async function describe(context: Context, { version, notes, files }: Release, manifestUrl: URL): Promise<Update> {
  const urlOf = ({ name }: ReleaseFile): URL => new URL(name, manifestUrl);
  const appImage = files.some(({ format }) => format === 'appimage') ? await replaceableAppImage(context) : undefined;
  const download: Update['download'] = (format, path, { signal, onProgress } = {}) =>
    context.run(async () => {
      const file = files.find((each) => each.format === format);
      demand(file, `Version ${version} has no "${format}". It has: ${files.map((each) => each.format).join(', ')}.`);
      demandName(path, 'The path');
      demandHandler(onProgress, '"onProgress"');
      const report = (received: number): void => context.guard(() => onProgress?.(received, file.size));
      await saveVerified(fetchBody(context, urlOf(file), signal), file, path, report);
    });
  return {
    version,
    notes,
    files: files.map((file) => ({ format: file.format, url: urlOf(file).href, size: file.size })),
    installable: appImage !== undefined,
    download,
    async install(options) {
      if (appImage) return download('appimage', appImage, options);
      const reason = 'Only an AppImage in a folder that the user may write to can replace itself.';
      throw new MullionError('unsupported', `${reason} Check "installable", and offer a download instead.`);
    },
  };
}

async function replaceableAppImage({ env: { APPIMAGE, APPDIR } }: Context): Promise<string | undefined> {
  if (!APPIMAGE || !APPDIR) return undefined;
  try {
    await access(dirname(APPIMAGE), constants.W_OK);
    // Every program that an AppImage starts inherits these variables, and must not overwrite that AppImage.
    return process.execPath.startsWith((await realpath(APPDIR)) + sep) ? APPIMAGE : undefined;
  } catch {
    return undefined;
  }
}

function parseUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  demand(url && /^https?:$/.test(url.protocol), "The manifest's URL must start with https: or http:.");
  demand(!url.username && !url.password, "The manifest's URL cannot hold a user name or password.");
  return url;
}

function parseKey(text: unknown): KeyObject {
  demandName(text, 'publicKey');
  demand(!text.includes('PRIVATE KEY'), 'publicKey is a private key, which must never be in an app. Make a new pair.');
  try {
    const der = Buffer.from(text.replace(/-----[A-Z ]+-----/g, ''), 'base64');
    const key = createPublicKey({ key: der, format: 'der', type: 'spki' });
    if (key.asymmetricKeyType === 'ed25519') return key;
  } catch {
    // Refused below, like a key of another kind.
  }
  throw new MullionError(
    'invalid-argument',
    'publicKey must be an Ed25519 key, as "mullion package --sign" prints it.',
  );
}
