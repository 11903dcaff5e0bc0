import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { makeProject } from './project.js';

const REFUSES = '#!/bin/sh\nexit 1\n';

function runAs(uid: number, args: string[]) {
  const machine = makeProject({ 'user.cjs': `process.geteuid = () => ${uid};`, sudo: REFUSES, unshare: REFUSES });
  const command = ['--require', join(machine, 'user.cjs'), 'scripts/debian-root.mjs', ...args];
  const env = { PATH: machine, XDG_CACHE_HOME: machine };
  return { ...spawnSync(process.execPath, command, { env, encoding: 'utf8' }), files: readdirSync(machine) };
}

test.each([
  ['a user without sudo', 1000],
  ['root in a container that may not mount', 0],
])('%s is told that nothing ran', (_who, uid) => {
  const { status, stderr, files } = runAs(uid, ['13', 'true']);
  expect(status).toBe(77);
  expect(stderr).toContain('Nothing ran on Debian 13');
  expect(files).not.toContain('mullion-checks');
});

test.each([[['14', 'true']], [['13']]])('%j gets the usage', (args) => {
  expect(runAs(0, args)).toMatchObject({ status: 2, stderr: expect.stringContaining('13|testing COMMAND') });
});

test.each([
  [0, 0, false],
  [77, 0, true],
  [1, 1, false],
])('when the run on Debian 13 exits with %i, CI exits with %i', (inRoot, expected, saysNotRun) => {
  const clone = makeProject({
    '.ci/run': readFileSync('.ci/run', 'utf8'),
    'bin/node': '#!/bin/sh\n',
    'bin/npm': `#!/bin/sh\n[ "$2" != debian ] || exit ${inRoot}\n`,
  });
  const env = { PATH: `${clone}/bin:${process.env.PATH}` };
  const { status, stdout } = spawnSync('bash', [join(clone, '.ci/run')], { env, encoding: 'utf8' });
  expect(status).toBe(expected);
  expect(stdout.includes('NOT RUN')).toBe(saysNotRun);
});
