import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadScreenshot } from '../../src/testing/index.js';
import { BARE_ENV, CLI, mullion, scratch, SIGN_UP } from './support.js';

const isRunning = (pid) => existsSync(`/proc/${pid}`) && !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));

test("passes on streams, arguments, variables and the exit code, but not the user's desktop", async () => {
  const env = { ...BARE_ENV, TOKEN: 'kept', WAYLAND_DISPLAY: 'mine', AT_SPI_BUS_ADDRESS: 'mine' };
  const script = 'cat; echo "$1|$TOKEN|$WAYLAND_DISPLAY|$AT_SPI_BUS_ADDRESS"; xdotool getdisplaygeometry; exit 7';
  const result = await mullion(['run', '--size', '640x480', '--', 'sh', '-c', script, 'sh', '--help $x'], {
    env,
    input: 'typed\n',
  });
  expect(result).toMatchObject({ code: 7, stdout: 'typed\n--help $x|kept||\n640 480\n' });
});

test("records Orca's speech and a screenshot", async () => {
  const folder = scratch();
  const options = ['--display', 'wayland', '--once', '--transcript', 'said.txt', '--screenshot', 'shots/form.png'];
  const result = await mullion(['run', ...options, '--', process.execPath, SIGN_UP], { cwd: folder });
  expect(result).toEqual({ code: 0, stdout: '', stderr: 'Starting a private desktop…\n' });
  expect(readFileSync(join(folder, 'said.txt'), 'utf8')).toMatch(/^Sign-up form( frame\.?)?\nName text\.?\n/m);
  expect(Math.min(...(await loadScreenshot(join(folder, 'shots/form.png'))).pixelAt(8, 400))).toBeGreaterThan(200);
});

test('has codes of its own for a timeout, a broken desktop and a missing command', async () => {
  expect(await mullion(['run', '--timeout', '0.2', '--', 'sleep', '60'])).toMatchObject({ code: 124 });
  expect(await mullion(['run', '--', '/bin/true'], { env: { PATH: scratch() } })).toMatchObject({
    code: 125,
    stderr: expect.stringContaining('Install the Debian package xvfb'),
  });
  expect(await mullion(['run', '--', 'no-such-program'])).toMatchObject({ code: 127 });
});

test.each([
  ['SIGTERM', [143, null]],
  ['SIGKILL', [null, 'SIGKILL']],
] as const)('leaves nothing behind after %s', async (signal, exit) => {
  const script = 'setsid sleep 60 & echo $$ $! $HOME; exec sleep 60';
  const child = spawn(process.execPath, [CLI, 'run', '--', 'sh', '-c', script], { env: BARE_ENV });
  const [command, daemon, home] = String(await once(child.stdout, 'data'))
    .trim()
    .split(' ');
  expect([isRunning(command), isRunning(daemon), existsSync(home)]).toEqual([true, true, true]);
  child.kill(signal);
  expect(await once(child, 'exit')).toEqual(exit);
  await expect.poll(() => [isRunning(command), isRunning(daemon), existsSync(home)]).toEqual([false, false, false]);
});
