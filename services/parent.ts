import { withDeadline } from '../core/deadline.js';
import { messageOf } from '../core/errors.js';
import { type ParentOptions, untilAborted } from './calls.js';
import type { Context } from './context.js';
import { demand } from './validate.js';

/** The handle that ties a dialog to its window, or the empty string. */
export function parentHandle(context: Context, options: ParentOptions): Promise<string> {
  const { parent = context.activeWindow() } = options;
  demand(!parent || typeof parent.portalParent === 'function', 'The option "parent" takes a window.');
  return askWindow(context, options, parent?.portalParent());
}

/** The token that lets the program we start take the focus, or the empty string. */
export function activationToken(context: Context, options: ParentOptions): Promise<string> {
  return askWindow(context, options, (options.parent ?? context.activeWindow())?.createActivationToken?.());
}

/** Helper programs and the keyring know only X11's windows. */
export function x11WindowOf(handle: string): string | undefined {
  return handle.startsWith('x11:') ? String(Number.parseInt(handle.slice(4), 16)) : undefined;
}

/** A dialog with no parent is better than no dialog, so a failure is only logged. */
function askWindow(context: Context, { signal }: ParentOptions, answer = Promise.resolve('')): Promise<string> {
  const deadline = { milliseconds: context.timeout, waitingFor: 'the display', keepAlive: false };
  const result = withDeadline(answer, deadline).catch((error: unknown) => {
    context.log(`Going on without the window: ${messageOf(error)}`);
    return '';
  });
  return untilAborted(result, signal);
}
