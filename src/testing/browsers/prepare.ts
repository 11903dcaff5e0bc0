import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { MullionError } from '../../../core/errors.js';
import { findFirstProgram, findProgram } from '../processes/find-program.js';
import { CHROMIUM } from './chromium.js';
import type { BrowserCommand } from './contract.js';
import { FIREFOX } from './firefox.js';
import { NetworkGuard } from './network-guard.js';

/** A browser that `desktop.openBrowser` can start. */
export type BrowserName = 'firefox' | 'chromium';

export interface BrowserChoices {
  readonly executable?: string;
  readonly hosts?: readonly string[];
}

export interface PreparedBrowser extends BrowserCommand {
  readonly executable: string;
  readonly profile: string;
  /** Close it when the browser has ended. */
  readonly guard: NetworkGuard;
}

const KINDS = { firefox: FIREFOX, chromium: CHROMIUM };
const HOST = /^(?:\*|(?:\*\.)?[\w.-]+|\[[\da-f:.]+\])$/i;

/** Makes a private profile on the desktop whose environment is `env`, and gives how to start the browser on it. */
export async function prepareBrowser(
  env: Readonly<Record<string, string>>,
  name: BrowserName,
  { executable: given, hosts = [] }: BrowserChoices,
): Promise<PreparedBrowser> {
  if (!Object.hasOwn(KINDS, name)) {
    throw new MullionError('invalid-argument', `There is no browser ${inspect(name)}. Use: firefox, chromium.`);
  }
  if (!Array.isArray(hosts) || !hosts.every((host) => typeof host === 'string' && HOST.test(host))) {
    const rule = 'The option "hosts" takes names such as "example.org", "*.example.org" or "*"';
    throw new MullionError('invalid-argument', `${rule}, not ${inspect(hosts)}.`);
  }
  const kind = KINDS[name];
  const executable = given
    ? findProgram(given, env.PATH)
    : findFirstProgram(kind.programs, env.PATH, kind.debianPackage);
  const profile = mkdtempSync(join(env.HOME!, `${name}-`));
  const guard = await NetworkGuard.start();
  const isOnWayland = env.XDG_SESSION_TYPE === 'wayland';
  return { ...kind.prepare({ profile, proxyPort: guard.port, hosts, isOnWayland }), executable, profile, guard };
}
