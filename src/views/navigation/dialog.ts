import { signal } from '@preact/signals-core';
import type { AppWindow } from '../../app/contract.js';
import { flexLayout } from '../../layout/flex.js';
import { columnLayout } from '../../layout/linear.js';
import { overlayLayout } from '../../layout/overlay.js';
import { windowOf } from '../base/window-of.js';
import { hasTabStops } from '../base/focus.js';
import { nodeOf, ViewNode } from '../base/node.js';
import { demand, nameProp, read, type Prop } from '../base/props.js';
import type { Behaviour } from '../base/spec.js';
import type { View } from '../base/view.js';
import { scrollView } from '../collections/scroll-view.js';
import { button, type ButtonKind } from '../controls/button.js';
import { validateForm } from '../controls/validation.js';
import { heading, labelNode } from '../text/label.js';
import { passwordField, textField } from '../text/text-field.js';

/** A button that closes a dialog with a result. */
export interface DialogButton<Result> {
  readonly label: string;
  /** What the dialog's promise gives when this is pressed. */
  readonly value: Result;
  readonly kind?: ButtonKind;
  /** Enter presses it, and it has the focus at first unless the content has a control. */
  readonly default?: boolean;
  readonly disabled?: Prop<boolean>;
  /** Runs `validateForm` on the content first, and leaves the dialog open if a field is not valid. */
  readonly validates?: boolean;
}

export interface MessageOptions {
  readonly title: Prop<string>;
  readonly message?: Prop<string>;
  /** Closes the dialog, as Escape does. */
  readonly signal?: AbortSignal;
}

/** For `showDialog`: content and buttons of your own. */
export interface DialogOptions<Result> extends MessageOptions {
  /** A view, or a function that makes one and is given the means to close the dialog. */
  readonly content?: View | ((close: (result?: Result) => void) => View);
  readonly buttons?: readonly DialogButton<Result>[];
  /** Default: 400, or what the window has room for. */
  readonly width?: number;
}

/** For `showAlert`: a title, a message, and the text of its one button. */
export interface AlertOptions extends MessageOptions {
  /** Default: `OK`. */
  readonly confirmLabel?: string;
}

/** For `showConfirm`: the question, and the text of its two buttons. */
export interface ConfirmOptions extends AlertOptions {
  /** Default: `Cancel`. */
  readonly cancelLabel?: string;
  /** Marks the confirming button as dangerous, and makes Cancel the default. */
  readonly destructive?: boolean;
}

/** For `showPrompt`: the question, and the field that takes the answer. */
export interface PromptOptions extends Omit<ConfirmOptions, 'destructive'> {
  /** The field's name. */
  readonly label: string;
  readonly value?: string;
  readonly password?: boolean;
}

const CENTRED = overlayLayout('center', 'center');
const SECTIONS = columnLayout({ spacing: 4 });
const BODY = columnLayout({ spacing: 14 });
const BUTTONS = flexLayout({ wrap: true, spacing: 10, justify: 'end' });

/** A modal dialog over a window. It gives undefined when dismissed, and the focus goes back where it was. */
export async function showDialog<Result = void>(
  window: AppWindow,
  options: DialogOptions<Result>,
): Promise<Result | undefined> {
  const host = windowOf(window);
  const title = nameProp({ label: options?.title }, 'dialog');
  const { buttons = [], signal: abort } = options;
  demand(Array.isArray(buttons), "A dialog's buttons must be a list", buttons);
  if (abort?.aborted) return undefined;

  return new Promise((resolve) => {
    let open = true;
    const close = (result?: Result): void => {
      if (!open) return;
      open = false;
      abort?.removeEventListener('abort', dismiss);
      stopWatching();
      overlay.close();
      if (content) body.spliceEntries(body.entries.indexOf(content), 1, []);
      resolve(result);
    };
    const dismiss = (): void => close();
    const made = typeof options.content === 'function' ? options.content(close) : options.content;
    const content = made && nodeOf(made, "A dialog's content");
    const message = options.message === undefined ? undefined : labelNode({ text: options.message });
    const body = new ViewNode({ padding: { horizontal: 24, vertical: 6 } }, { layout: () => BODY }, [message, content]);
    const choices = buttons.map(({ value, validates, ...choice }: DialogButton<Result>) => {
      const onPress = (): void => {
        if (!validates || validateForm(body)) close(value);
      };
      return button({ minWidth: 88, ...choice, onPress });
    });
    const preferred = choices[buttons.findIndex((choice: DialogButton<Result>) => choice.default)];
    const behaviour: Behaviour = {
      key: ({ type, key }) => type === 'keydown' && key === 'Escape' && (dismiss(), true),
      mount() {
        if (preferred && !nodeOf(preferred).disabled && !hasTabStops(body)) host.focus.request(nodeOf(preferred));
      },
    };

    const panel: ViewNode = new ViewNode(
      { width: 'fill', maxWidth: options.width ?? 400, padding: { vertical: 20 } },
      {
        layout: () => SECTIONS,
        style: ({ theme }) => ({
          background: 'window',
          border: 'border',
          radius: theme.radius * 2,
          shadow: { color: '#00000050', blur: 28, y: 8 },
        }),
        // With no control inside, the dialog itself holds the focus.
        focusable: true,
        tabStop: () => !panel.shown.some(hasTabStops),
        keepsFocusAway: true,
        ring: 'none',
        describe: () => ({
          role: content ? 'dialog' : 'alertdialog',
          name: title(),
          modal: true,
          focusable: panel.is('focus'),
          description: read(options.message),
        }),
      },
      [
        heading({ text: title, level: 3, padding: { horizontal: 24 } }),
        scrollView({}, body),
        choices.length > 0 &&
          new ViewNode({ padding: { horizontal: 24, top: 12 } }, { stretches: true, layout: () => BUTTONS }, choices),
      ],
    );
    const overlay = host.openOverlay(scrim(panel, behaviour));
    const stopWatching = window.on('close', dismiss);
    abort?.addEventListener('abort', dismiss);
  });
}

/** Covers the window, and keeps the pointer and the focus from all that is under it. */
function scrim(panel: ViewNode, dialog: Behaviour): ViewNode {
  const confining: Behaviour = {
    mount: (view) => view.window.focus.confine(view),
    pointer: ({ type }) => type === 'wheel',
  };
  return new ViewNode(
    { padding: 16 },
    {
      layout: () => CENTRED,
      style: () => ({ background: 'scrim' }),
      trapsFocus: true,
      behaviours: [confining, dialog],
    },
    panel,
  );
}

/** Shows a message in a modal dialog, and resolves once that has closed. */
export async function showAlert(window: AppWindow, options: AlertOptions): Promise<void> {
  await showDialog(window, {
    ...options,
    buttons: [{ label: options?.confirmLabel ?? 'OK', value: true, kind: 'primary', default: true }],
  });
}

/** Gives whether the user confirmed. */
export async function showConfirm(window: AppWindow, options: ConfirmOptions): Promise<boolean> {
  return (await showDialog(window, { ...options, buttons: cancelAndConfirm(options) })) ?? false;
}

/** Gives the text, or undefined if the user cancelled. */
export async function showPrompt(window: AppWindow, options: PromptOptions): Promise<string | undefined> {
  const value = signal(options?.value ?? '');
  const content = (options?.password ? passwordField : textField)({ label: options?.label, value });
  return (await showDialog(window, { ...options, content, buttons: cancelAndConfirm(options) }))
    ? value.value
    : undefined;
}

function cancelAndConfirm(options: ConfirmOptions): DialogButton<boolean>[] {
  const { cancelLabel = 'Cancel', confirmLabel = 'OK', destructive = false } = { ...options };
  return [
    { label: cancelLabel, value: false, default: destructive },
    { label: confirmLabel, value: true, default: !destructive, kind: destructive ? 'destructive' : 'primary' },
  ];
}
