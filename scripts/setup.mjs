// Makes a clone ready: Debian packages, npm dependencies, build. Skips what is already there.
// Usage: node scripts/setup.mjs start|test|bench
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { BENCH_PACKAGES, RUNTIME_PACKAGES, TEST_PACKAGES } from './debian-packages.mjs';

const GOALS = new Map([
  // The form needs only one display's libraries and any one font, so it is worth trying without the rest.
  ['start', { packages: RUNTIME_PACKAGES, needsAll: false }],
  ['test', { packages: TEST_PACKAGES, needsAll: true }],
  ['bench', { packages: BENCH_PACKAGES, needsAll: true }],
]);
const APT_INSTALL = ['install', '-y', '--no-install-recommends'];

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

function fail(message) {
  console.error(message);
  process.exit(1);
}

/** Output goes to standard error, which leaves standard output to the program that follows. */
function succeeds(command, ...args) {
  return spawnSync(command, args, { stdio: ['ignore', 2, 2] }).status === 0;
}

function checkNodeVersion() {
  const oldest = readJson('package.json').engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(oldest, 'en', { numeric: true }) >= 0) return;
  fail(`Mullion needs Node.js ${oldest} or later, and this is ${process.versions.node}. See https://nodejs.org.`);
}

/** Undefined on a system without dpkg. */
function missingPackages(packages) {
  const format = '--showformat=${Package} ${db:Status-Status}\n';
  const { error, stdout } = spawnSync('dpkg-query', ['--show', format, ...packages], { encoding: 'utf8' });
  return error ? undefined : packages.filter((name) => !stdout.split('\n').includes(`${name} installed`));
}

/** What to put before a command to run it as root without a prompt, or undefined if nothing can. */
function rootPrefix() {
  if (process.geteuid() === 0) return [];
  return spawnSync('sudo', ['-n', 'true']).status === 0 ? ['sudo', '-n'] : undefined;
}

function installPackages({ packages, needsAll }) {
  const missing = missingPackages(packages);
  if (!missing) return console.error(`This is not Debian. Install what matches these packages: ${packages.join(' ')}`);
  if (missing.length === 0) return;

  const prefix = rootPrefix();
  if (prefix) {
    console.error(`Installing Debian packages: ${missing.join(' ')}`);
    const apt = [...prefix, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', '-o', 'DPkg::Lock::Timeout=300'];
    // One unreachable source fails the update, though the others may have all that is needed.
    succeeds(...apt, 'update');
    if (succeeds(...apt, ...APT_INSTALL, ...missing)) return;
  }
  const command = `sudo sh -c 'apt-get update; apt-get ${[...APT_INSTALL, ...missing].join(' ')}'`;
  console.error(`Some Debian packages are missing. This installs them:\n\n  ${command}\n`);
  if (needsAll) process.exit(1);
}

function hasLockedDependencies() {
  return Object.entries(readJson('package-lock.json').packages).every(([folder, { version, optional }]) => {
    if (folder === '') return true;
    // Binaries for other platforms are optional, and never installed.
    return existsSync(`${folder}/package.json`) ? readJson(`${folder}/package.json`).version === version : optional;
  });
}

function installDependencies() {
  if (hasLockedDependencies()) return;
  if (lstatSync('node_modules', { throwIfNoEntry: false })?.isSymbolicLink()) {
    fail(
      'node_modules does not match package-lock.json, and is a link. Run "npm ci" in the folder that it belongs to.',
    );
  }
  console.error('Installing npm dependencies');
  if (!succeeds('npm', 'ci', '--include=dev', '--no-audit', '--no-fund')) fail('"npm ci" failed.');
}

const goal = GOALS.get(process.argv[2]) ?? fail(`Usage: node scripts/setup.mjs ${[...GOALS.keys()].join('|')}`);
process.chdir(fileURLToPath(new URL('..', import.meta.url)));
checkNodeVersion();
installPackages(goal);
installDependencies();
if (!succeeds(process.execPath, 'scripts/build.mjs')) fail('The build failed.');
