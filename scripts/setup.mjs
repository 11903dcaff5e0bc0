// Makes a clone ready: Debian packages, npm dependencies, build. Skips what is already there.
// Usage: node scripts/setup.mjs start|test|programs|bench|arm64 [--packages-only]
import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import {
  ARM64_PACKAGES,
  BENCH_PACKAGES,
  PROGRAM_PACKAGES,
  RUNTIME_PACKAGES,
  TEST_PACKAGES,
} from './debian-packages.mjs';
import { fail, installPackages, succeeds } from './system.mjs';

const GOALS = new Map([
  // The form needs only one display's libraries and any one font, so it is worth trying without the rest.
  ['start', { packages: RUNTIME_PACKAGES, needsAll: false }],
  ['test', { packages: TEST_PACKAGES, needsAll: true }],
  ['programs', { packages: PROGRAM_PACKAGES, needsAll: true }],
  ['bench', { packages: BENCH_PACKAGES, needsAll: true }],
  ['arm64', { packages: ARM64_PACKAGES, needsAll: true }],
]);

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

function checkNodeVersion() {
  const oldest = readJson('package.json').engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(oldest, 'en', { numeric: true }) >= 0) return;
  fail(`Mullion needs Node.js ${oldest} or later, and this is ${process.versions.node}. See https://nodejs.org.`);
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
const hasPackages = installPackages(goal.packages);
if (goal.needsAll && !hasPackages) process.exit(1);
if (process.argv[3] === '--packages-only') process.exit(0);
installDependencies();
if (!succeeds(process.execPath, 'scripts/build.mjs')) fail('The build failed.');
