import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BusConnection } from '../../../core/dbus/connection.js';
import { findProgram } from '../processes/find-program.js';
import type { Program } from '../processes/program.js';
import type { Session } from '../processes/session.js';

export const KEYRING_PASSWORD = 'test';

const NAMES = {
  portal: 'org.freedesktop.portal.Desktop',
  portalBackend: 'org.freedesktop.impl.portal.desktop.gtk',
  keyring: 'org.freedesktop.secrets',
  notifications: 'org.freedesktop.Notifications',
} as const;

// The document portal would mount a file system in the private folder, and only sandboxed programs need it.
const DOCUMENT_PORTAL = 'org.freedesktop.portal.Documents';
const NEVER_ACTIVATED = [...Object.values(NAMES), DOCUMENT_PORTAL];

const DAEMON_FOLDERS = '/usr/libexec:/usr/lib';

/** Keeps the bus from starting these services, so a desktop has those it was asked for, whatever is installed. */
export function preventActivation(session: Session): void {
  const folder = session.makeFolder('run/dbus-1/services');
  for (const name of NEVER_ACTIVATED) {
    writeFileSync(join(folder, `${name}.service`), `[D-BUS Service]\nName=${name}\nExec=/bin/false\n`);
  }
}

export async function startPortalBackend(session: Session): Promise<Program> {
  const program = await session.launch(findProgram('xdg-desktop-portal-gtk', DAEMON_FOLDERS), []);
  return serving(session, program, NAMES.portalBackend);
}

export async function startPortal(session: Session): Promise<Program> {
  // Version 1.17 and later go by this file, and earlier ones by the desktop's name.
  const config = join(session.makeFolder('home/.config/xdg-desktop-portal'), 'portals.conf');
  writeFileSync(config, '[preferred]\ndefault=gtk\n');
  const env = { XDG_CURRENT_DESKTOP: 'GNOME' };
  const bus = await openBus(session);
  try {
    // Version 1.20 exits if it cannot activate the document portal. It carries on if the name's owner refuses its calls.
    await bus.requestName(DOCUMENT_PORTAL);
    const program = await session.launch(findProgram('xdg-desktop-portal', DAEMON_FOLDERS), [], { env });
    return await serving(session, program, NAMES.portal);
  } finally {
    bus.close();
  }
}

export async function startKeyring(session: Session): Promise<Program> {
  const program = await session.launch('gnome-keyring-daemon', ['--foreground', '--unlock', '--components=secrets']);
  program.write(KEYRING_PASSWORD);
  program.endInput();
  return serving(session, program, NAMES.keyring);
}

export async function startDunst(session: Session): Promise<Program> {
  const folder = session.makeFolder('dunst');
  // dunst offers a notification's actions through a menu program. This one picks what the test has written down.
  // It is a file because dunst 1.12 strips the quotes from a command.
  const menu = join(folder, 'menu');
  writeFileSync(menu, `cat >/dev/null && cat ${dunstChoiceFile(session)}\n`);
  const settings = ['markup = full', 'stack_duplicates = false', 'timeout = 0', `dmenu = /bin/sh ${menu}`];
  writeFileSync(join(folder, 'dunstrc'), ['[global]', ...settings, ''].join('\n'));
  const program = await session.launch('dunst', ['-print', '-config', join(folder, 'dunstrc')]);
  return serving(session, program, NAMES.notifications);
}

export function dunstChoiceFile(session: Session): string {
  return join(session.directory, 'dunst/choice');
}

function openBus(session: Session): Promise<BusConnection> {
  return BusConnection.open(session.env.DBUS_SESSION_BUS_ADDRESS ?? '', { onError: console.error });
}

async function serving(session: Session, program: Program, name: string): Promise<Program> {
  const bus = await openBus(session);
  try {
    let isOwned = false;
    await bus.watchOwner(name, (owner) => {
      isOwned = owner !== undefined;
      program.waits.changed();
    });
    const waitingFor = `${name} to appear on the session bus`;
    const check = (): Program | undefined => {
      program.assertRunning(waitingFor);
      return isOwned ? program : undefined;
    };
    return await program.waits.until({ waitingFor, check, seen: () => program.describeOutput() });
  } finally {
    bus.close();
  }
}
