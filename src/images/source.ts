import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { MullionError } from '../../core/errors.js';

/** A path, a `file:`, `data:`, `http:` or `https:` address, or the bytes of a file. */
export type ImageSource = string | URL | Uint8Array;

export type Location =
  | { readonly kind: 'file'; readonly path: string }
  | { readonly kind: 'remote' | 'data'; readonly url: URL }
  | { readonly kind: 'bytes'; readonly bytes: Uint8Array };

export function locate(source: ImageSource): Location {
  if (source instanceof Uint8Array) return { kind: 'bytes', bytes: source };
  const text = String(source);
  if (typeof source === 'string' && !/^(data:|file:|[a-z][a-z\d+.-]*:\/\/)/i.test(text)) {
    return { kind: 'file', path: resolve(text) };
  }
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol === 'file:' && !url.host) return { kind: 'file', path: fileURLToPath(url) };
  if (url?.protocol === 'data:') return { kind: 'data', url };
  if (url && isWeb(url)) return { kind: 'remote', url };
  throw new MullionError(
    'invalid-argument',
    'An image needs a path, or a valid file:, data:, http: or https: address.',
  );
}

function isWeb({ protocol }: URL): boolean {
  return protocol === 'http:' || protocol === 'https:';
}

/** For messages. It leaves out the parts of an address that hold passwords and tokens. */
export function nameOf(location: Location): string {
  if (location.kind === 'file') return location.path;
  return location.kind === 'remote' ? location.url.origin + location.url.pathname : 'the image data';
}
