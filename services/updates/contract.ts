import type { CallOptions } from '../calls.js';

/** The kinds of package that an update manifest can list. */
export type UpdateFormat = 'appimage' | 'deb' | 'rpm' | 'tarball';

/** For `updates.check`: where releases are announced, and the key that they must be signed with. */
export interface CheckUpdateOptions extends CallOptions {
  /** Of the manifest that `mullion package --sign` wrote. The packages lie beside it. */
  readonly url: string | URL;
  /** The Ed25519 public key: as `mullion package --sign` prints it, or PEM. */
  readonly publicKey: string;
  /** The version that is running, such as `1.2.3`. */
  readonly currentVersion: string;
}

/** Ways to follow the download of an update, and to abort it. */
export interface DownloadOptions extends CallOptions {
  /** In bytes. */
  readonly onProgress?: (received: number, total: number) => unknown;
}

/** One package of a release, as its signed manifest lists it. */
export interface UpdateFile {
  readonly format: UpdateFormat;
  readonly url: string;
  /** In bytes. */
  readonly size: number;
}

/** A newer release, whose manifest has the right signature. */
export interface Update {
  readonly version: string;
  readonly notes: string;
  readonly files: readonly UpdateFile[];
  /** Whether this app runs from an AppImage that it may replace, and the release has one. */
  readonly installable: boolean;
  /** Replaces the AppImage in one step. The next start runs the new version. */
  install(options?: DownloadOptions): Promise<void>;
  /** Saves one of the files. Nothing at `path` changes until the whole file has matched its checksum. */
  download(format: UpdateFormat, path: string, options?: DownloadOptions): Promise<void>;
}

/** Nothing is asked of any server until the app calls `check`. */
export interface Updates {
  /** Gives `undefined` when there is nothing newer. Rejects with `damaged` when the manifest cannot be trusted. */
  check(options: CheckUpdateOptions): Promise<Update | undefined>;
}
