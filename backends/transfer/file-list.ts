import { hostname } from 'node:os';
import { pathToFileURL } from 'node:url';

export const URI_LIST = 'text/uri-list';
/** The same list after a line that says `copy` or `cut`. GNOME's and Xfce's file managers paste only this. */
export const GNOME_FILE_LIST = 'x-special/gnome-copied-files';

const FILE_URI = /^file:(?:\/\/([^/]*))?(\/.*)$/is;

export function fileUris(paths: readonly string[]): string[] {
  return paths.map((path) => pathToFileURL(path).href);
}

/** The local paths in a URI list. Comment lines and other URIs are left out. */
export function parseFileList(bytes: Uint8Array): string[] {
  // Some programs end the list with a NUL.
  const lines = new TextDecoder().decode(bytes).split(/[\r\n\0]+/);
  return lines.flatMap((line) => {
    const [, host = '', encoded] = FILE_URI.exec(line.trim()) ?? [];
    if (encoded === undefined || !['', 'localhost', hostname().toLowerCase()].includes(host.toLowerCase())) return [];
    // Not a URL parser: programs that forget to escape "#", "?" or "%" still mean them as part of the name.
    const path = encoded.replace(/(?:%[0-9a-f]{2})+/gi, (run) =>
      Buffer.from(run.replaceAll('%', ''), 'hex').toString(),
    );
    return path.includes('\0') ? [] : [path];
  });
}
