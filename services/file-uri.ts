import { MullionError } from '../core/errors.js';

const LOCAL = /^file:(?:\/\/(?:localhost)?)?(?=\/(?!\/))/i;

export function isLocalUri(uri: string): boolean {
  return LOCAL.test(uri);
}

/** Decodes once. A URL parser would also trim and rewrite the half-encoded URIs that Qt prints. */
export function pathOfUri(uri: string): string {
  if (!isLocalUri(uri)) throw new MullionError('unsupported', `${uri} is not a local file. Choose one that is.`);
  try {
    return uri.replace(LOCAL, '').replace(/(?:%[\da-f]{2})+/gi, decodeURIComponent);
  } catch {
    throw new MullionError('unsupported', `The name of ${uri} is not UTF-8. Rename the file.`);
  }
}
