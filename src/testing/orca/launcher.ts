/**
 * Starts the installed Orca, by its own launcher, so that it can be heard and paced:
 *
 * 1. Ask for its version.
 * 2. Start a server that records speech and braille, and name it in `SPEECHD_ADDRESS` and `BRLAPI_HOST`.
 * 3. Give it a data folder whose `orca-customizations.py` loads our hook, which applies the settings.
 * 4. Wait until the hook has run, and Orca has connected to the server.
 */
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { delimiter, join } from 'node:path';
import { messageOf, MullionError } from '../../../core/errors.js';
import { HOOK_FILES, LOAD_HOOK } from './hook/main.js';
import { planSettings, type SettingValue } from './settings.js';
import { builtProgram } from '../processes/built-program.js';
import { findProgram } from '../processes/find-program.js';
import type { Program } from '../processes/program.js';
import type { Session } from '../processes/session.js';

const CLIENT_PACKAGES = { speech: 'python3-speechd', braille: 'python3-brlapi' };
const START = { timeout: 60_000 };
/** Up to this one, what the kit records and how it presses keys must stay as tests have come to expect. */
export const LAST_OLD_RELEASE = 45;
export const FIRST_WITH_GSETTINGS = 50;

export interface LaunchedOrca {
  readonly program: Program;
  /** Prints what Orca presents, as lines of JSON. */
  readonly speech: Program;
  readonly version: string;
}

type Settings = Readonly<Record<string, SettingValue>>;

interface Setup {
  readonly folder: string;
  readonly command: string;
  readonly env: Readonly<Record<string, string>>;
}

/** By the launcher's path and time of change. Asking takes about as long as starting. */
const versions = new Map<string, string>();

/** With no `cells`, Orca has no braille display. */
export async function launchOrca(
  session: Session,
  xDisplay: string,
  settings: Settings,
  cells?: number,
): Promise<LaunchedOrca> {
  const launcher = findProgram('orca', session.env.PATH);
  const setup = setUp(session, launcher, xDisplay);
  const version = await versionOf(session, launcher, setup);
  const release = Number.parseInt(version);
  const usesGSettings = release >= FIRST_WITH_GSETTINGS;
  const planned = planSettings(cells ? { ...settings, enableBraille: true } : settings);
  const plan = { usesGSettings, respellsText: release <= LAST_OLD_RELEASE, settings: planned };
  writeFileSync(join(setup.folder, 'plan.json'), JSON.stringify(plan));

  const socket = join(setup.folder, 'speech');
  const speech = await session.launch(process.execPath, [
    builtProgram('speech-server/main.js'),
    socket,
    String(cells ?? 0),
  ]);
  const [, brailleHost] = await speech.waitForOutput(/Listening(?: for braille on (.*))?\n/);
  const env = {
    ...setup.env,
    SPEECHD_ADDRESS: `unix_socket:${socket}`,
    ...(brailleHost && { BRLAPI_HOST: brailleHost }),
    // In memory, settings need no dconf and end with this Orca.
    GSETTINGS_BACKEND: usesGSettings ? 'memory' : undefined,
  };
  const program = await session.launch(setup.command, [], { env });
  speech.waits.follow(program.waits);
  try {
    await program.waitForOutput('Hook installed', START);
    if (settings.enableSpeech !== false) await waitForConnection(program, speech, 'speech');
    if (cells) await waitForConnection(program, speech, 'braille');
  } catch (cause) {
    await Promise.all([program.close('SIGKILL'), speech.close()]);
    throw cannotDrive(`Orca ${version}`, cause);
  }
  warnOfDropped(program, version, settings);
  return { program, speech, version };
}

export function cannotDrive(orca: string, cause: unknown): MullionError {
  const code = cause instanceof MullionError ? cause.code : 'unavailable';
  return new MullionError(code, `Cannot drive ${orca}. ${messageOf(cause)}`, { cause });
}

function setUp(session: Session, launcher: string, xDisplay: string): Setup {
  // A new one for each start, since Orca saves the settings of its first.
  const folder = mkdtempSync(join(session.directory, 'orca-'));
  for (const [name, source] of Object.entries(HOOK_FILES)) writeFileSync(join(folder, name), source);

  // Orca looks for others with pgrep, and on this desktop there is none. Linux names a process after the link.
  const programs = join(folder, 'bin');
  const command = join(programs, 'screen-reader');
  mkdirSync(programs);
  writeFileSync(join(programs, 'pgrep'), '#!/bin/sh\nexit 1\n', { mode: 0o755 });
  symlinkSync(launcher, command);

  const data = join(folder, 'data');
  const testsOwn = join(session.env.XDG_DATA_HOME!, 'orca');
  mkdirSync(join(data, 'orca'), { recursive: true });
  if (existsSync(testsOwn)) cpSync(testsOwn, join(data, 'orca'), { recursive: true, dereference: true });
  appendFileSync(join(data, 'orca/orca-customizations.py'), LOAD_HOOK);

  const env = {
    DISPLAY: xDisplay,
    // The system's folders come first, for a launcher that runs whichever Python is on the path.
    PATH: [programs, '/usr/bin', session.env.PATH].join(delimiter),
    PYTHONPATH: folder,
    XDG_DATA_HOME: data,
    // These keep it from starting the real speech-dispatcher, and off the user's braille display.
    SPEECHD_CMD: '/bin/false',
    BRLAPI_HOST: ':65000',
  };
  return { folder, command, env };
}

async function versionOf(session: Session, launcher: string, { command, env }: Setup): Promise<string> {
  const identity = `${launcher} ${statSync(launcher).mtimeMs}`;
  const known = versions.get(identity);
  if (known) return known;
  const unknownOrca = `${launcher}, whose version is unknown`;
  const output = await session.run(command, ['--version'], { env, ...START }).catch((cause: unknown) => {
    throw cannotDrive(unknownOrca, cause);
  });
  // "43.1" alone, or "Orca version 48.1, AT-SPI2 version: 2.56.2".
  const version = /^(?:Orca\D*)?(\d+\.\w+(?:\.\w+)*)/m.exec(output)?.[1];
  if (!version) throw cannotDrive(unknownOrca, `For its version it printed ${JSON.stringify(output)}.`);
  versions.set(identity, version);
  return version;
}

function waitForConnection(program: Program, server: Program, kind: keyof typeof CLIENT_PACKAGES): Promise<true> {
  const waitingFor = `Orca to connect to the ${kind} server`;
  const check = (): true | undefined => {
    program.assertRunning(waitingFor);
    return server.stderr.includes(`Connected for ${kind}`) || undefined;
  };
  const seen = (): string => `It needs the Debian package ${CLIENT_PACKAGES[kind]}.\n${program.describeOutput()}`;
  return server.waits.until({ ...START, waitingFor, check, seen });
}

function warnOfDropped(program: Program, version: string, settings: Settings): void {
  for (const [, name = ''] of program.stderr.matchAll(/^Dropped setting (.*)$/gm)) {
    if (!Object.hasOwn(settings, name)) continue;
    process.emitWarning(`Orca ${version} lacks the setting ${name}, so it has no effect.`, 'MullionWarning');
  }
}
