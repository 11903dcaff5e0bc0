import { withDeadline } from '../../core/deadline.js';
import { messageOf } from '../../core/errors.js';
import type { Context } from '../context.js';
import { desktopKind, detectSandbox, type DesktopKind, type Environment } from '../environment.js';
import type { Look } from './contract.js';
import { readGSettings } from './gsettings.js';
import { mergeLooks } from './look.js';
import { followPortal } from './portal.js';
import { followFiles, type ReadFile } from './settings-files.js';
import { readGtk, readKde, readXfce } from './toolkit-settings.js';

type Source = (env: Environment, read: ReadFile) => Look;

/** A running portal answers in a few milliseconds. One that is starting takes seconds, and the files stand in. */
const PORTAL_PATIENCE = 100;

/** After the portal, best first. A known desktop skips what other desktops have left in the home folder. */
const SOURCES: Record<DesktopKind, readonly Source[]> = {
  gnome: [readGSettings, readGtk],
  cinnamon: [readGSettings, readGtk],
  mate: [readGSettings, readGtk],
  kde: [readKde, readGtk],
  xfce: [readXfce, readGSettings, readGtk],
  lxqt: [readGSettings, readKde, readGtk],
  other: [readGSettings, readKde, readXfce, readGtk],
};

/** Publishes the look now and at each change. Resolves when it is as right as it can be without a long wait. */
export async function followLook(
  context: Context,
  publish: (look: Look) => void,
  firstFrame?: Promise<void>,
): Promise<void> {
  const { env } = context;
  let fromPortal: Look = {};
  let fromFiles: Look[] = [];
  const update = (): void => publish(mergeLooks([fromPortal, ...fromFiles]));
  const readFiles = (read: ReadFile): void => {
    fromFiles = SOURCES[desktopKind(env)].map((source) => source(env, read));
    update();
  };
  context.onClose(followFiles(readFiles, context.onError));
  const askPortal = async (): Promise<void> => {
    const answered = followPortal(context, (look) => {
      fromPortal = look;
      update();
    });
    await withDeadline(answered, { milliseconds: PORTAL_PATIENCE, waitingFor: 'the settings portal' }).catch(
      (error: unknown) => context.log(`The appearance comes from files for now: ${messageOf(error)}`),
    );
  };
  // The portal serves what these files say, so only a sandbox, which hides them, is worth holding a window up for.
  if (firstFrame && !detectSandbox(env)) void firstFrame.then(askPortal);
  else await askPortal();
}
