import { signal } from '@preact/signals-core';
import { basename } from 'node:path';
import type { FileFilter } from '../../../services/files/contract.js';
import type { ViewNode } from '../base/node.js';
import { bind, read, type Prop, type ValueProps } from '../base/props.js';
import { icon } from '../media/icon.js';
import { silentLabel } from '../text/label.js';
import { buttonNode } from './button.js';
import { validatedField, type Field, type FieldProps } from './field.js';
import type { FieldView } from './validation.js';

/** `value` is the chosen paths. */
export interface FileButtonProps extends FieldProps, ValueProps<readonly string[]> {
  /** Default: `file`. */
  readonly kind?: 'file' | 'folder';
  readonly multiple?: boolean;
  readonly filters?: readonly FileFilter[];
  /** Shown while nothing is chosen. Default: `Choose…`. */
  readonly placeholder?: Prop<string>;
}

/** Opens the desktop's file dialog, and shows what was chosen. Cancelling changes nothing. */
export function fileButton(props: FileButtonProps): FieldView {
  const { kind = 'file', multiple, filters } = { ...props };
  const paths = bind(props ?? {}, []);
  const control = (field: Field): ViewNode => {
    const asking = signal(false);
    const summary = (): string =>
      paths
        .get()
        .map((path) => basename(path))
        .join(', ') ||
      (read(props.placeholder) ?? 'Choose…');
    const ask = async (): Promise<void> => {
      if (asking.value) return;
      const { window } = view;
      const options = { title: field.name(), multiple, parent: window };
      asking.value = true;
      try {
        const { files } = window.services;
        const chosen = await (kind === 'folder' ? files.pickFolders(options) : files.open({ ...options, filters }));
        if (chosen.length > 0) paths.set(chosen, view);
      } finally {
        asking.value = false;
      }
    };
    const view: ViewNode = buttonNode(
      { ...field.props, label: field.name, padding: { horizontal: 12 }, onPress: ask },
      {
        stretches: true,
        style: () => field.invalid() && { border: 'danger' },
        describe: () => ({
          ...field.describe(),
          name: `${field.name()}: ${summary()}`,
          labelledBy: undefined,
          hasPopup: 'dialog',
          busy: asking.value || undefined,
        }),
      },
      [
        silentLabel({ text: summary, maxLines: 1, width: 'fill' }),
        icon({ icon: kind === 'folder' ? 'folder' : 'document' }),
      ],
    );
    return view;
  };
  const missing = (): string | undefined => (paths.get().length > 0 ? undefined : `Choose a ${kind}.`);
  return validatedField(props, 'file button', control, { rules: { missing } });
}
