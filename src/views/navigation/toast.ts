import { effect, signal, type Signal } from '@preact/signals-core';
import type { AppWindow } from '../../app/contract.js';
import { columnLayout, rowLayout } from '../../layout/linear.js';
import { showing } from '../base/fragments.js';
import type { Closable, WindowHost } from '../base/host.js';
import { ViewNode } from '../base/node.js';
import { demand } from '../base/props.js';
import type { Behaviour } from '../base/spec.js';
import { windowOf } from '../base/window-of.js';
import { buttonNode } from '../controls/button.js';
import { label } from '../text/label.js';

/** For `showToast`: the message, at most one button, and how long it stays. */
export interface ToastOptions {
  readonly text: string;
  readonly action?: { readonly label: string; readonly onPress: () => unknown };
  /** Milliseconds, not counting while the pointer or the focus is on it, or `Infinity`. Default: 5000. */
  readonly duration?: number;
}

/** A message that `showToast` has put up, to take it down early. */
export interface Toast {
  close(): void;
}

const MOST_SHOWN = 3;
const ASIDE = { keepsFocusAway: true };
const STACK = columnLayout({ spacing: 8, align: 'center', justify: 'end' });
const LINE = rowLayout({ spacing: 6 });
const stacks = new WeakMap<WindowHost, { readonly toasts: Signal<readonly ViewNode[]>; readonly overlay: Closable }>();

/** A passing message at the foot of a window. It is spoken, with the label of its action, and takes no focus. */
export function showToast(window: AppWindow, options: ToastOptions): Toast {
  const host = windowOf(window);
  const { text, action, duration = 5000 } = { ...options };
  demand(typeof text === 'string' && text.trim(), "A toast's text must be some text", text);
  demand(duration > 0, "A toast's duration must be above 0", duration);

  const origin = host.focus.current;
  const close = (): void => {
    const stack = stacks.get(host);
    if (!stack) return;
    // The nearest control may be on another toast, which the focus would keep up for good.
    if (toast.focused && origin) host.focus.moveTo(origin, 'program');
    stack.toasts.value = stack.toasts.peek().filter((other) => other !== toast);
    if (stack.toasts.peek().length > 0) return;
    stack.overlay.close();
    stacks.delete(host);
  };
  const behaviour: Behaviour = {
    key: ({ type, key }) => type === 'keydown' && key === 'Escape' && (close(), true),
    mount(view) {
      host.announce(action ? `${text}, ${action.label} button` : text);
      return effect(() => {
        if (view.is('hover') || view.focused || duration === Infinity) return undefined;
        const timer = host.dispatcher.addTimeout(duration, close, { keepAlive: false });
        return () => timer.remove();
      });
    },
  };
  const toast = new ViewNode(
    { padding: { start: 18, end: 6, vertical: 6 }, maxWidth: 520 },
    {
      layout: () => LINE,
      style: ({ theme }) => ({
        background: 'popup',
        border: 'border',
        radius: theme.radius + 6,
        shadow: { color: '#00000040', blur: 14, y: 3 },
      }),
      behaviours: [behaviour],
      describe: () => ({ role: 'status', name: text, live: 'off' }),
    },
    [
      label({ text, padding: { end: 8 } }),
      action && buttonNode({ label: action.label, onPress: () => (close(), action.onPress()) }, ASIDE),
      buttonNode({ label: 'Dismiss', icon: 'close', labelHidden: true, kind: 'flat', onPress: close }, ASIDE),
    ],
  );

  if (!stacks.has(host)) {
    const toasts = signal<readonly ViewNode[]>([]);
    const view = new ViewNode(
      { padding: 20 },
      { layout: () => STACK },
      showing(() => toasts.value.slice(0, MOST_SHOWN)),
    );
    stacks.set(host, { toasts, overlay: host.openOverlay(view) });
  }
  const { toasts } = stacks.get(host)!;
  toasts.value = [...toasts.peek(), toast];
  return { close };
}
