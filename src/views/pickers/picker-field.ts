import { fillingLayout } from '../../layout/overlay.js';
import { anchorAround } from '../base/coordinates.js';
import type { Closable } from '../base/host.js';
import { ViewNode } from '../base/node.js';
import { read } from '../base/props.js';
import type { Behaviour } from '../base/spec.js';
import { labelled, type FieldProps } from '../controls/field.js';
import { ParsedInput, type ParsedModel } from '../controls/parsed-input.js';
import type { IconName } from '../media/icon.js';
import { fieldButton, fieldFrame } from '../text/text-field.js';

export interface PickerKind extends ParsedModel<string | undefined> {
  readonly kind: string;
  readonly icon: IconName;
  readonly buttonLabel: string;
  example(): string;
  /** Up or Down. */
  step(steps: number): string;
  panel(close: () => void): ViewNode;
}

/** A value to type, to step with Up and Down, or to pick from a panel that its button and Alt+Down open. */
export function pickerField(props: FieldProps, picker: PickerKind): ViewNode {
  const input = new ParsedInput(picker);
  return labelled({ ...props, error: () => read(props.error) || input.error }, picker.kind, (field) => {
    let popup: Closable | undefined;
    const close = (): void => {
      input.reset();
      popup?.close();
    };
    const open = (): void => {
      const { window } = frame;
      const closing: Behaviour = {
        key: ({ type, key }) => type === 'keydown' && (key === 'Escape' || key === 'Enter') && (popup?.close(), true),
      };
      const content = new ViewNode(
        { padding: 8 },
        {
          layout: () => fillingLayout,
          trapsFocus: true,
          behaviours: [closing],
          describe: () => ({ role: 'dialog', name: picker.buttonLabel }),
        },
        picker.panel(close),
      );
      const anchor = anchorAround(frame);
      const onClose = (): void => {
        popup = undefined;
        if (text.host && !window.focus.current?.host) window.focus.moveTo(text, 'program');
      };
      popup = window.openPopup({ owner: frame, content, anchor, onClose });
      if (content.host && !content.focused) window.focus.moveTo(content, 'program');
    };
    const keys: Behaviour = {
      key({ type, key, modifiers }, view) {
        const steps = type === 'keydown' ? { ArrowUp: 1, ArrowDown: -1 }[key] : undefined;
        if (steps && modifiers.alt) open();
        else if (steps) {
          picker.set(picker.step(steps), view);
          input.reset();
        }
        return steps !== undefined;
      },
    };
    const text = input.view(field.props, {
      purpose: 'text',
      width: 110,
      behaviours: [keys],
      placeholder: picker.example,
      describe: field.describe,
    });
    const opener = fieldButton(
      { label: picker.buttonLabel, icon: picker.icon, onPress: open },
      { tabStop: undefined, describe: () => ({ hasPopup: 'dialog', expanded: frame.is('opener') }) },
    );
    const frame = fieldFrame(field, [text, opener]);
    return frame;
  });
}
