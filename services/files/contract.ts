import type { ParentOptions } from '../calls.js';

/** A file matches if it has one of the extensions or one of the types. */
export interface FileFilter {
  readonly name: string;
  /** `png`, `tar.gz`, or `*` for every file. Letter case does not matter. */
  readonly extensions?: readonly string[];
  /** `text/plain`, `image/*`. */
  readonly mimeTypes?: readonly string[];
}

export interface FileDialogOptions extends ParentOptions {
  readonly title?: string;
  /** Where the dialog starts. */
  readonly folder?: string;
  /** The label of the button that accepts. The portal only. */
  readonly confirmLabel?: string;
}

/** For `files.pickFolders`: where the dialog starts, and how many may be picked. */
export interface PickFoldersOptions extends FileDialogOptions {
  /** Default: false. */
  readonly multiple?: boolean;
}

/** For `files.open`: where the dialog starts, and which files it offers. */
export interface OpenFilesOptions extends PickFoldersOptions {
  /** The first is selected at the start. */
  readonly filters?: readonly FileFilter[];
}

/** For `files.save`: the folder and the name that the dialog suggests. */
export interface SaveFileOptions extends FileDialogOptions {
  /** The suggested name, without a folder. */
  readonly name?: string;
  readonly filters?: readonly FileFilter[];
}

/** The desktop's file dialogs. They give absolute paths, and nothing when the user cancels. */
export interface Files {
  open(options?: OpenFilesOptions): Promise<string[]>;
  /** The dialog asks before it gives a file that exists. Nothing is written. */
  save(options?: SaveFileOptions): Promise<string | undefined>;
  pickFolders(options?: PickFoldersOptions): Promise<string[]>;
}

/** A checked request, for the portal or a helper program. */
export interface FileDialog {
  readonly kind: 'open' | 'save' | 'folder';
  readonly title: string;
  readonly parent: string;
  readonly multiple: boolean;
  readonly filters: readonly FileFilter[];
  readonly folder: string | undefined;
  readonly name: string | undefined;
  readonly confirmLabel: string | undefined;
  readonly signal: AbortSignal | undefined;
}
