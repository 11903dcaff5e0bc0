// Runs commands for the set-up scripts, and installs the Debian packages that they lack.
import { spawnSync } from 'node:child_process';
import { homedir } from 'node:os';
import { join } from 'node:path';

const APT_INSTALL = ['install', '-y', '--no-install-recommends'];

export function fail(message, status = 1) {
  console.error(message);
  process.exit(status);
}

/** Output goes to standard error, which leaves standard output to the program that follows. */
export function succeeds(command, ...args) {
  return spawnSync(command, args, { stdio: ['ignore', 2, 2] }).status === 0;
}

/** Undefined if there is no such program. */
export function outputOf(command, ...args) {
  const { error, stdout } = spawnSync(command, args, { encoding: 'utf8' });
  return error ? undefined : stdout;
}

/** What to put before a command to run it as root without a prompt, or undefined if nothing can. */
export function rootPrefix() {
  if (process.geteuid() === 0) return [];
  return spawnSync('sudo', ['-n', 'true']).status === 0 ? ['sudo', '-n'] : undefined;
}

/** For what takes minutes to make, and serves every checkout. */
export function cacheFolder() {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'mullion-checks');
}

/** The one that apt uses. On another system it is empty, and debootstrap then picks its own. */
export function debianMirror() {
  const uris = outputOf('apt-get', 'indextargets', '--format', '$(REPO_URI)', 'Origin: Debian', 'Label: Debian');
  return uris?.split('\n')[0] ?? '';
}

const namesOf = (entry) => entry.split('|');

/** Undefined on a system without dpkg. */
function missingPackages(packages) {
  const format = '--showformat=${Package} ${db:Status-Status}\n';
  const lines = outputOf('dpkg-query', '--show', format, ...packages.flatMap(namesOf))?.split('\n');
  const isInstalled = (name) => lines.includes(`${name} installed`);
  return lines && packages.filter((entry) => !namesOf(entry).some(isInstalled));
}

/** The first of a package's names that this release has. */
function nameHere(entry) {
  const names = namesOf(entry);
  if (names.length === 1) return entry;
  const isOffered = (name) => outputOf('apt-cache', 'show', name)?.includes(`Package: ${name}\n`);
  return names.find(isOffered) ?? names.at(-1);
}

/** Whether nothing is known to be missing afterwards. If something is, it prints the command that installs it. */
export function installPackages(packages) {
  const missing = missingPackages(packages);
  if (!missing) console.error(`This is not Debian. Install what matches these packages: ${packages.join(' ')}`);
  if (!missing?.length) return true;

  const prefix = rootPrefix();
  if (prefix) {
    console.error(`Installing Debian packages: ${missing.join(' ')}`);
    const apt = [...prefix, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', '-o', 'DPkg::Lock::Timeout=300'];
    // One unreachable source fails the update, though the others may have all that is needed.
    succeeds(...apt, 'update');
    if (succeeds(...apt, ...APT_INSTALL, ...missing.map(nameHere))) return true;
  }
  const command = `sudo sh -c 'apt-get update; apt-get ${[...APT_INSTALL, ...missing.map(nameHere)].join(' ')}'`;
  console.error(`Some Debian packages are missing. This installs them:\n\n  ${command}\n`);
  return false;
}
