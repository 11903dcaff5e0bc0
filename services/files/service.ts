import { resolve } from 'node:path';
import type { Context } from '../context.js';
import { desktopKind, type DesktopKind } from '../environment.js';
import { firstPresent } from '../fallback.js';
import { parentHandle } from '../parent.js';
import { demand, demandOptionalText, demandOptions } from '../validate.js';
import type { FileDialog, Files, OpenFilesOptions, SaveFileOptions } from './contract.js';
import { demandFilters } from './filters.js';
import { askKdialog, askZenity } from './helpers.js';
import { askPortal } from './portal.js';

const TITLES = { open: 'Open', save: 'Save', folder: 'Select Folder' };

function waysFor(desktop: DesktopKind, kind: FileDialog['kind']): (typeof askPortal)[] {
  // Without Plasma's Qt plug-in, kdialog 22.12 shows a dialog in which no folder can be chosen.
  const prefersKdialog = desktop === 'kde' || (desktop === 'lxqt' && kind !== 'folder');
  return [askPortal, ...(prefersKdialog ? [askKdialog, askZenity] : [askZenity, askKdialog])];
}

export function createFiles(context: Context): Files {
  const ask = async (kind: FileDialog['kind'], options: OpenFilesOptions & SaveFileOptions = {}): Promise<string[]> => {
    demandOptions(options, 'A file dialog');
    const { title = TITLES[kind], folder, name, confirmLabel, filters = [], signal } = options;
    for (const [key, text] of Object.entries({ title, folder, name, confirmLabel })) {
      demandOptionalText(text, `The option "${key}"`);
    }
    demand(!name?.includes('/'), `The name "${name}" has a slash. Give the folder as "folder".`);
    demandFilters(filters);
    const dialog: FileDialog = {
      kind,
      title,
      confirmLabel,
      filters,
      signal,
      name: kind === 'save' ? name : undefined,
      multiple: kind !== 'save' && Boolean(options.multiple),
      folder: folder ? resolve(folder) : undefined,
      parent: await parentHandle(context, options),
    };
    try {
      return await firstPresent(
        'Cannot show a file dialog. Install xdg-desktop-portal with a backend, zenity or kdialog.',
        waysFor(desktopKind(context.env), kind).map((way) => () => way(context, dialog)),
      );
    } catch (error) {
      // An app that quits while a dialog is open has cancelled it.
      if (context.closing.aborted) return [];
      throw error;
    }
  };
  return {
    open: (options) => ask('open', options),
    save: async (options) => (await ask('save', options))[0],
    pickFolders: (options) => ask('folder', options),
  };
}
