import { spawnSync } from 'node:child_process';
import { readFileSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TEST_PACKAGES } from '../../scripts/debian-packages.mjs';
import { makeProject } from './project.js';

const recorder = (name: string, status = 0) => `#!/bin/sh\necho "${name} $*" >>calls\nexit ${status}\n`;
const INSTALL = 'install -y --no-install-recommends';

/** A clone on a machine whose package tools only record their calls, since real ones would change this machine. */
function machine({ missing = [] as string[], uid = 1000, sudo = false, files = {} }) {
  const installed = TEST_PACKAGES.filter((name) => !missing.includes(name)).map((name) => name.split('|')[0]);
  const root = makeProject({
    calls: '',
    'package.json': JSON.stringify({ engines: { node: '>=20.19' } }),
    'package-lock.json': JSON.stringify({ packages: { '': {}, 'node_modules/a': { version: '2.0.0' } } }),
    'node_modules/a/package.json': '{ "version": "2.0.0" }',
    'scripts/build.mjs': `import { appendFileSync } from 'node:fs'; appendFileSync('calls', 'build\\n');`,
    'scripts/setup.mjs': readFileSync('scripts/setup.mjs', 'utf8'),
    'scripts/system.mjs': readFileSync('scripts/system.mjs', 'utf8'),
    'scripts/debian-packages.mjs': readFileSync('scripts/debian-packages.mjs', 'utf8'),
    'user.cjs': `process.geteuid = () => ${uid};`,
    'bin/dpkg-query': `#!/bin/sh\nprintf '%s installed\\n' ${installed.join(' ')}\n`,
    'bin/sudo': `#!/bin/sh\nshift\n${sudo ? 'exec "$@"' : 'exit 1'}\n`,
    'bin/true': '#!/bin/sh\n',
    'bin/apt-get': recorder('apt-get'),
    'bin/npm': recorder('npm'),
    ...files,
  });
  symlinkSync('/usr/bin/env', join(root, 'bin/env'));
  const setUp = (goal: string) => {
    const args = ['--require', './user.cjs', 'scripts/setup.mjs', goal];
    const result = spawnSync(process.execPath, args, { cwd: root, env: { PATH: `${root}/bin` }, encoding: 'utf8' });
    const calls = readFileSync(join(root, 'calls'), 'utf8')
      .replace(/ -qq -o \S+/g, '')
      .split('\n')
      .slice(0, -1);
    return { ...result, calls: calls.map((call) => call.trim()) };
  };
  return { root, setUp };
}

test('only builds when everything is there', () => {
  expect(machine({}).setUp('test')).toMatchObject({ status: 0, stderr: '', calls: ['build'] });
});

test.each([{ uid: 0 }, { sudo: true }])('installs just the missing packages with %o', (rights) => {
  expect(machine({ missing: ['orca', 'sway'], ...rights }).setUp('test')).toMatchObject({
    status: 0,
    calls: ['apt-get update', `apt-get ${INSTALL} sway orca`, 'build'],
  });
});

test.each(['libgtk-3-0t64', 'libgtk-3-0'])('installs a renamed package as %s where the release has that', (name) => {
  const files = { 'bin/apt-cache': `#!/bin/sh\n[ "$2" = ${name} ] && echo "Package: $2"\n` };
  const { calls } = machine({ missing: ['libgtk-3-0t64|libgtk-3-0'], uid: 0, files }).setUp('test');
  expect(calls).toContain(`apt-get ${INSTALL} ${name}`);
});

test('prints the command and stops when it may not install', () => {
  const result = machine({ missing: ['orca'] }).setUp('test');
  expect(result).toMatchObject({ status: 1, calls: [] });
  expect(result.stderr).toContain(`sudo sh -c 'apt-get update; apt-get ${INSTALL} orca'`);
});

test('to start, asks only for run-time packages and goes on without them', () => {
  const result = machine({ missing: ['orca', 'libxcb1'] }).setUp('start');
  expect(result).toMatchObject({ status: 0, calls: ['build'] });
  expect(result.stderr).toContain(`${INSTALL} libxcb1'`);
});

test('installs npm dependencies that differ from the lock file', () => {
  const { calls } = machine({ files: { 'node_modules/a/package.json': '{ "version": "1.0.0" }' } }).setUp('start');
  expect(calls).toEqual([expect.stringMatching(/^npm ci /), 'build']);
});

test('never reinstalls through a linked node_modules', () => {
  const { root, setUp } = machine({ files: { 'node_modules/a/package.json': '{ "version": "1.0.0" }' } });
  renameSync(join(root, 'node_modules'), join(root, 'shared'));
  symlinkSync('shared', join(root, 'node_modules'));
  expect(setUp('test')).toMatchObject({ status: 1, calls: [], stderr: expect.stringContaining('is a link') });
});

test.each([
  ['a failed build', { 'scripts/build.mjs': 'process.exit(2);' }, 'The build failed'],
  ['an old Node.js', { 'package.json': '{ "engines": { "node": ">=100.1" } }' }, 'needs Node.js 100.1 or later'],
])('stops at %s', (_, files, message) => {
  expect(machine({ files }).setUp('start')).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
});
