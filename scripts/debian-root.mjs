// Runs a command in this checkout, inside another Debian release that has the tests' packages.
// Usage: node scripts/debian-root.mjs 13|testing COMMAND...
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cacheFolder, debianMirror, fail, installPackages, rootPrefix, succeeds } from './system.mjs';

const SUITES = new Map([
  ['13', 'trixie'],
  ['testing', 'testing'],
]);
/** The exit status that test harnesses take for "skipped". */
const NO_RIGHTS = 77;
const PASSED_VARIABLES = ['CI', 'TERM', 'NO_COLOR', 'MULLION_DEBUG'];
/** Written last, so a root that has it is whole. */
const STAMP = 'etc/mullion-root';
const CONFIGURE = `
cd "$1"
printf '#!/bin/sh\\nexit 101\\n' >usr/sbin/policy-rc.d
chmod +x usr/sbin/policy-rc.d
echo force-unsafe-io >etc/dpkg/dpkg.cfg.d/no-sync
echo 'Acquire::Check-Valid-Until "false"; Acquire::Languages "none";' >etc/apt/apt.conf.d/99mullion
touch ${STAMP}`;

const checkout = realpathSync(fileURLToPath(new URL('..', import.meta.url)));
const [release, ...command] = process.argv.slice(2);
if (!SUITES.has(release) || command.length === 0) {
  fail(`Usage: npm run debian -- ${[...SUITES.keys()].join('|')} COMMAND...`, 2);
}
const root = join(cacheFolder(), `debian-${release}`);
const prefix = rootPrefix();
/** Whatever the command leaves running ends with its process namespace. */
const unshare = [...(prefix ?? []), 'unshare', '--mount', '--pid', '--kill-child'];

function demandRights() {
  const [program, ...args] = [...unshare, '--mount-proc', 'true'];
  if (prefix && spawnSync(program, args).status === 0) return;
  const needs = 'That takes root, or sudo with no password, and in a container the capability SYS_ADMIN.';
  fail(`Nothing ran on Debian ${release}: this user may not make a root and mount folders in it. ${needs}`, NO_RIGHTS);
}

function createRoot() {
  if (!installPackages(['debootstrap', 'debian-archive-keyring'])) process.exit(1);
  console.error(`Making a Debian ${release} root in ${root}`);
  mkdirSync(dirname(root), { recursive: true });
  // An older debootstrap lacks a script for a newer release. The one for sid serves them all.
  const bootstrap = ['debootstrap', '--variant=minbase', SUITES.get(release), root, debianMirror(), 'sid'];
  const isMade =
    succeeds(...prefix, 'rm', '-rf', '--one-file-system', root) &&
    succeeds(...unshare, '--mount-proc', 'sh', '-c', '"$@" >/dev/null', 'sh', ...bootstrap) &&
    succeeds(...prefix, 'sh', '-ec', CONFIGURE, 'sh', root);
  if (!isMade) fail(`Could not make the root. See ${root}/debootstrap/debootstrap.log.`);
}

function npmFolder() {
  const candidates = process.env.PATH.split(delimiter).map((folder) => join(folder, 'npm'));
  const script = process.env.npm_execpath ?? candidates.find(existsSync) ?? fail('Cannot find npm.');
  return dirname(dirname(realpathSync(script)));
}

/** Gives the exit status. */
function runInRoot(uid, gid, ...words) {
  const variables = PASSED_VARIABLES.filter((name) => name in process.env).map(
    (name) => `${name}=${process.env[name]}`,
  );
  const enter = [join(checkout, 'scripts/enter-root.sh'), root, process.execPath, npmFolder(), checkout, uid, gid];
  // The first process of the namespace must reap orphans, as a shell that waits does.
  const reaper = ['bash', '-c', '"$@"; exit', 'bash'];
  const [program, ...args] = [...unshare, 'bash', ...enter, ...variables, ...reaper, ...words];
  return spawnSync(program, args, { stdio: 'inherit' }).status ?? 1;
}

demandRights();
if (!existsSync(join(root, STAMP))) createRoot();
if (runInRoot(0, 0, 'node', 'scripts/setup.mjs', 'test', '--packages-only') !== 0) process.exit(1);
process.exit(runInRoot(process.getuid(), process.getgid(), ...command));
