import { fillingLayout } from '../../layout/overlay.js';
import { anchorAround } from '../base/coordinates.js';
import type { Closable } from '../base/host.js';
import { ViewNode } from '../base/node.js';
import type { Behaviour } from '../base/spec.js';
import { validatedField, type Field, type FieldProps } from '../controls/field.js';
import { ParsedInput, type ParsedModel } from '../controls/parsed-input.js';
import type { FieldView, Rules } from '../controls/validation.js';
import type { IconName } from '../media/icon.js';
import { fieldButton, fieldFrame } from '../text/text-field.js';

export interface PickerKind extends ParsedModel<string | undefined> {
  readonly kind: string;
  readonly icon: IconName;
  readonly buttonLabel: string;
  example(): string;
  /** What to say if it is required and empty. */
  readonly request: string;
  /** What is wrong with a value that the app gave, or that new limits have left out. */
  problem?(): string | undefined;
  /** Up or Down. */
  step(steps: number): string;
  /** `choose` replaces whatever was typed. */
  panel(choose: (value: string | undefined) => void, close: () => void): ViewNode;
}

/** A value to type, to step with Up and Down, or to pick from a panel that its button and Alt+Down open. */
export function pickerField(props: FieldProps, picker: PickerKind): ViewNode & FieldView {
  const input = new ParsedInput(picker);
  const rules: Rules = {
    ...input.rules,
    problem: () => input.rules.problem() ?? picker.problem?.(),
    missing: () => (picker.binding.get() === undefined ? picker.request : undefined),
  };
  const control = (field: Field): ViewNode => {
    let popup: Closable | undefined;
    const choose = (value: string | undefined): void => {
      picker.binding.set(value, frame);
      input.reset();
    };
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
        picker.panel(choose, close),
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
      key({ type, key, modifiers }) {
        const steps = type === 'keydown' ? { ArrowUp: 1, ArrowDown: -1 }[key] : undefined;
        if (steps && modifiers.alt) open();
        else if (steps) choose(picker.step(steps));
        return steps !== undefined;
      },
    };
    const text = input.view(field, {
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
    const frame: ViewNode = fieldFrame(field, [text, opener]);
    return frame;
  };
  return validatedField(props, picker.kind, control, { rules });
}

/** With one full stop, though a Korean date or `p.m.` has its own. */
export function sentence(words: string): string {
  return words.endsWith('.') ? words : `${words}.`;
}
