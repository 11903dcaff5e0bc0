import { stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf, MullionError } from '../../core/errors.js';
import type { ParentOptions } from '../calls.js';
import type { Context } from '../context.js';
import { firstPresent } from '../fallback.js';
import { isLocalUri, pathOfUri } from '../file-uri.js';
import { handOver } from '../helper-program.js';
import { activationToken } from '../parent.js';
import { demand, demandList, demandName, demandOptionalText, demandOptions } from '../validate.js';
import type { Launcher, OpenOptions } from './contract.js';
import { demandEmail, mailtoUrl } from './mailto.js';
import { compose, openPath, openUri, type Outcome } from './portal.js';
import { share, type ShareFallback } from './share.js';

const FILE_MANAGER = 'org.freedesktop.FileManager1';

export function createLauncher(context: Context, fallback: ShareFallback): Launcher {
  const launch = async (what: string, options: OpenOptions, ...ways: (() => Promise<Outcome>)[]): Promise<boolean> => {
    const outcome = await firstPresent(
      `Cannot open ${what}. Install xdg-desktop-portal with a backend, or xdg-utils.`,
      ways,
    );
    if (outcome !== 'ended' || options.ask) return outcome === 'done';
    throw new MullionError('unavailable', `No application opened ${what}. Set a default one for it.`);
  };
  /** Every argument is an absolute path or starts with a scheme, so none can be taken for an option. */
  const helper = (command: string, args: readonly string[], options: ParentOptions) => async (): Promise<Outcome> => {
    const token = (await activationToken(context, options)) || undefined;
    const env = { XDG_ACTIVATION_TOKEN: token, DESKTOP_STARTUP_ID: token };
    const status = await handOver(context, command, args, { env });
    if (status === 0) return 'done';
    throw new MullionError('unavailable', `${command} ended with ${status}. Set a default application for this.`);
  };
  // A URL may hold a token, so messages name only its scheme.
  const openUrl = (url: string, options: OpenOptions): Promise<boolean> =>
    launch(
      `the ${url.split(':')[0]} URL`,
      options,
      () => openUri(context, url, options),
      helper('xdg-open', [url], options),
    );

  return {
    async open(given, options = {}) {
      demandOptions(options, 'launcher.open');
      const target = given instanceof URL ? given.href : given;
      demandName(target, 'A URL or path');
      if (/^[a-z][a-z\d+.-]*:/i.test(target) && !isLocalUri(target)) {
        demand(
          URL.canParse(target) && !/\p{Cc}/u.test(target),
          'That is not a valid URL. Start a path with "/" or "./".',
        );
        return openUrl(target, options);
      }
      const path = await existing(isLocalUri(target) ? pathOfUri(target.replace(/[?#].*/s, '')) : target);
      return launch(
        path,
        options,
        () => openPath(context, 'OpenFile', path, options),
        helper('xdg-open', [path], options),
      );
    },
    async showInFolder(given, options = {}) {
      demandOptions(options, 'launcher.showInFolder');
      const path = await existing(given);
      const askFileManager = async (): Promise<Outcome> => {
        await context.call({
          destination: FILE_MANAGER,
          path: '/org/freedesktop/FileManager1',
          interface: FILE_MANAGER,
          member: 'ShowItems',
          signature: 'ass',
          body: [[pathToFileURL(path).href], await activationToken(context, options)],
          signal: options.signal,
        });
        return 'done';
      };
      const askPortal = (): Promise<Outcome> => openPath(context, 'OpenDirectory', path, options);
      return launch(dirname(path), options, askPortal, askFileManager, helper('xdg-open', [dirname(path)], options));
    },
    async composeEmail(email) {
      demandEmail(email);
      const url = mailtoUrl(email);
      if (!email.attachments?.length) return openUrl(url, email);
      const attachments = await Promise.all(email.attachments.map(existing));
      const args = ['--utf8', ...attachments.flatMap((path) => ['--attach', path]), url];
      return launch(
        'the e-mail',
        email,
        () => compose(context, { ...email, attachments }),
        helper('xdg-email', args, email),
      );
    },
    async share(options) {
      demandOptions(options, 'launcher.share');
      demandOptionalText(options.title, 'The option "title"');
      demandOptionalText(options.text, 'The option "text"');
      demandList(options.files, '"files"');
      demand(options.text || options.files?.length, 'There is nothing to share. Give "text" or "files".');
      return share(context, fallback, { ...options, files: await Promise.all(options.files?.map(existing) ?? []) });
    },
  };
}

async function existing(given: string): Promise<string> {
  demandName(given, 'A path');
  const path = resolve(given);
  await stat(path).catch((cause: unknown) => {
    throw new MullionError('invalid-argument', `There is no file ${path} (${messageOf(cause)}).`, { cause });
  });
  return path;
}
