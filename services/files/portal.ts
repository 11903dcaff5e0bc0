import { variant } from '../../core/dbus/signature.js';
import { MullionError } from '../../core/errors.js';
import type { Context } from '../context.js';
import { escapeMnemonics } from '../escape.js';
import { pathOfUri } from '../file-uri.js';
import { dictionary, pathVariant, requestPortal } from '../portal/request.js';
import type { FileDialog, FileFilter } from './contract.js';
import { extensionPatterns, inAnyCase } from './filters.js';

const PATTERN = 0;
const MIME_TYPE = 1;

export async function askPortal(context: Context, dialog: FileDialog): Promise<string[]> {
  const { kind, folder, name, confirmLabel, filters, signal } = dialog;
  const { outcome, results } = await requestPortal(context, {
    portal: 'FileChooser',
    member: kind === 'save' ? 'SaveFile' : 'OpenFile',
    signature: 'ss',
    body: [dialog.parent, dialog.title],
    options: dictionary({
      multiple: dialog.multiple && variant('b', true),
      directory: kind === 'folder' && variant('b', true),
      accept_label: confirmLabel && variant('s', escapeMnemonics(confirmLabel)),
      filters: filters.length > 0 && variant('a(sa(us))', filters.map(serialise)),
      current_folder: folder && pathVariant(folder),
      current_name: name && variant('s', name),
    }),
    signal,
  });
  if (outcome !== 'done') return [];
  if (results.uris?.signature !== 'as') throw new MullionError('protocol', 'The file portal answered with no files.');
  return (results.uris.value as string[]).map(pathOfUri);
}

function serialise(filter: FileFilter): [string, [number, string][]] {
  const rules = (kind: number, texts: readonly string[] = []): [number, string][] => texts.map((text) => [kind, text]);
  return [
    filter.name,
    [...rules(PATTERN, inAnyCase(extensionPatterns(filter))), ...rules(MIME_TYPE, filter.mimeTypes)],
  ];
}
