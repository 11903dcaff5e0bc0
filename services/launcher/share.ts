import { pathToFileURL } from 'node:url';
import { messageOf, MullionError } from '../../core/errors.js';
import type { Context } from '../context.js';
import { AbsentError, firstPresent } from '../fallback.js';
import { handOver } from '../helper-program.js';
import type { Notifications } from '../notifications/contract.js';
import type { CopyToClipboard, ShareOptions, ShareResult } from './contract.js';
import { compose, openPath } from './portal.js';

export interface ShareFallback {
  readonly copy: CopyToClipboard | undefined;
  notifications(): Notifications;
}

/** Linux has no share sheet. The portal's application chooser and its e-mail draft are the nearest things. */
export function share(context: Context, fallback: ShareFallback, options: ShareOptions): Promise<ShareResult> {
  const { title, text, files = [], parent, signal } = options;
  const offer = async (): Promise<ShareResult> => {
    if (files.length === 1 && !text) {
      const outcome = await openPath(context, 'OpenFile', files[0]!, { parent, signal, ask: true });
      return outcome === 'done' ? 'shared' : 'cancelled';
    }
    const subject = title?.replace(/[\r\n]+/g, ' ');
    const outcome = await compose(context, { parent, signal, subject, body: text, attachments: files });
    if (outcome === 'ended') throw new AbsentError('There is no e-mail application.');
    return outcome === 'done' ? 'shared' : 'cancelled';
  };
  const copyAndNotify = async (): Promise<ShareResult> => {
    const copy = fallback.copy ?? ((content) => copyWithHelper(context, content));
    await copy({ text: text || undefined, files: files.length > 0 ? files : undefined });
    const notice = { title: 'Copied to the clipboard', body: title, icon: 'edit-copy', signal };
    await fallback
      .notifications()
      .show(notice)
      .catch((error: unknown) => context.log(`Copied without a notification: ${messageOf(error)}`));
    return 'copied';
  };
  return firstPresent('Cannot share. Install xdg-desktop-portal with a backend, wl-clipboard or xclip.', [
    offer,
    copyAndNotify,
  ]);
}

/** For a program with no window. The helper goes on serving the clipboard, in one form only, after we exit. */
async function copyWithHelper(context: Context, { text = '', files }: Parameters<CopyToClipboard>[0]): Promise<void> {
  const { WAYLAND_DISPLAY, DISPLAY } = context.env;
  if (!WAYLAND_DISPLAY && !DISPLAY) throw new AbsentError('There is no display, and so no clipboard.');
  const isList = files !== undefined && !text;
  const input = isList
    ? files.map((path) => `${pathToFileURL(path).href}\r\n`).join('')
    : [text, ...(files ?? [])].join('\n');
  const [command, ...args] = WAYLAND_DISPLAY
    ? ['wl-copy', '--type', isList ? 'text/uri-list' : 'text/plain;charset=utf-8']
    : ['xclip', '-selection', 'clipboard', ...(isList ? ['-target', 'text/uri-list'] : [])];
  const status = await handOver(context, command!, args, { input });
  if (status !== 0) throw new MullionError('unavailable', `${command} ended with ${status}. Check the display.`);
}
