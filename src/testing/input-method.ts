import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { MullionError } from '../../core/errors.js';
import type { Program } from './processes/program.js';
import type { Session } from './processes/session.js';
import { DEFAULT_TIMEOUT } from './waiting.js';

/** A daemon and one of its engines: `ibus:hangul`, `ibus:anthy`, `ibus:libpinyin`, `fcitx5:hangul`, `fcitx5:pinyin`. */
export type InputMethodName = `${'ibus' | 'fcitx5'}:${string}`;

/** Engines that would otherwise start by typing Latin letters. */
const IBUS_SETTINGS = new Map([
  ['hangul', ['org.freedesktop.ibus.engine.hangul', 'initial-input-mode', 'hangul']],
  ['anthy', ['org.freedesktop.ibus.engine.anthy.common', 'input-mode', '0']],
]);

export function parseInputMethod(name: string): { daemon: string; engine: string } {
  const [, daemon, engine] = /^(ibus|fcitx5):(\w[\w:.-]*)$/.exec(name) ?? [];
  if (daemon && engine) return { daemon, engine };
  throw new MullionError(
    'invalid-argument',
    `Name an input method as "ibus:ENGINE" or "fcitx5:ENGINE", not "${name}".`,
  );
}

/** Starts the daemon with the engine switched on, and adds to the session's environment what its clients need. */
export async function startInputMethod(session: Session, name: string): Promise<Program> {
  const { daemon, engine } = parseInputMethod(name);
  const { env } = session;
  const module = daemon === 'ibus' ? 'ibus' : 'fcitx';
  env.XMODIFIERS = `@im=${module}`;
  env.GTK_IM_MODULE = env.QT_IM_MODULE = module === 'fcitx' && env.WAYLAND_DISPLAY ? 'wayland' : module;
  const program = await (daemon === 'ibus' ? launchIbus : launchFcitx)(session, engine);
  try {
    await (daemon === 'ibus' ? selectIbusEngine : checkFcitxEngine)(session, engine);
    if (env.DISPLAY) await waitForXim(session, module);
    return program;
  } catch (error) {
    await program.close();
    throw error;
  }
}

async function launchIbus(session: Session, engine: string): Promise<Program> {
  const set = (...setting: string[]): Promise<string> =>
    session.run('gsettings', ['set', ...setting]).catch((error: unknown) => {
      throw /No such schema/.test(String(error)) ? missingEngine(`ibus-${engine}`, engine) : error;
    });
  await set('org.freedesktop.ibus.general', 'use-system-keyboard-layout', 'true');
  if (IBUS_SETTINGS.has(engine)) await set(...IBUS_SETTINGS.get(engine)!);
  const args = ['--panel=disable', '--emoji-extension=disable', ...(session.env.DISPLAY ? ['--xim'] : [])];
  // The engines' Python launchers need the system's interpreter.
  return session.launch('ibus-daemon', args, { env: { PATH: `/usr/bin:/bin:${session.env.PATH ?? ''}` } });
}

async function selectIbusEngine(session: Session, engine: string): Promise<void> {
  await session.run('gdbus', ['wait', '--session', 'org.freedesktop.portal.IBus']);
  const address = (await session.run('ibus', ['address'])).trim();
  const method = ['/org/freedesktop/IBus', 'org.freedesktop.IBus.SetGlobalEngine', `string:${engine}`];
  await session
    .run('dbus-send', [`--bus=${address}`, '--print-reply', '--dest=org.freedesktop.IBus', ...method])
    .catch((error: unknown) => {
      throw /Cannot find engine/.test(String(error)) ? missingEngine(`ibus-${engine}`, engine) : error;
    });
}

function launchFcitx(session: Session, engine: string): Promise<Program> {
  const files = {
    profile: `[Groups/0]\nName=Default\nDefault Layout=us\nDefaultIM=${engine}
[Groups/0/Items/0]\nName=keyboard-us\n[Groups/0/Items/1]\nName=${engine}\n[GroupOrder]\n0=Default\n`,
    config: '[Behavior]\nActiveByDefault=True\nShowInputMethodInformation=False\n',
    'conf/xim.conf': 'UseOnTheSpot=True\n',
    // The desktop's keyboard layout is the test's to choose.
    'conf/xcb.conf': 'Allow Overriding System XKB Settings=False\n',
    'conf/pinyin.conf': 'FirstRun=False\n',
  };
  for (const [name, content] of Object.entries(files)) {
    const path = join(session.env.XDG_CONFIG_HOME!, 'fcitx5', name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  }
  return session.launch('fcitx5', ['--disable=notificationitem,notifications,kimpanel,cloudpinyin']);
}

async function checkFcitxEngine(session: Session, engine: string): Promise<void> {
  await session.run('gdbus', ['wait', '--session', 'org.fcitx.Fcitx5']);
  const method = ['/controller', 'org.fcitx.Fcitx.Controller1.AvailableInputMethods'];
  const engines = await session.run('dbus-send', ['--print-reply', '--dest=org.fcitx.Fcitx5', ...method]);
  if (!engines.includes(`string "${engine}"`)) throw missingEngine(`fcitx5-${engine}`, engine);
}

/** It asks again and again: `xprop -spy` misses a change that comes while it starts. */
async function waitForXim(session: Session, server: string): Promise<void> {
  const deadline = performance.now() + DEFAULT_TIMEOUT;
  while (!(await session.run('xprop', ['-root', 'XIM_SERVERS'])).includes(`@server=${server}`)) {
    if (performance.now() > deadline)
      throw new MullionError('timeout', `Timed out waiting for the XIM server of ${server}.`);
    await sleep(25);
  }
}

function missingEngine(debian: string, engine: string): MullionError {
  return new MullionError('missing-program', `The engine "${engine}" is missing. Its Debian package may be ${debian}.`);
}
