import { execFile, execFileSync } from 'node:child_process';
import { closeSync, constants, mkdtempSync, openSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { promisify } from 'node:util';
import { expect, onTestFinished } from 'vitest';

/** Matches a `MullionError`, for `toThrow` and `toEqual`. */
export const mullionError = (code, message = /./) =>
  expect.objectContaining({ name: 'MullionError', code, message: expect.stringMatching(message) });

/** Lets Node's loop go round. Whatever was ready, or became so through a descriptor, has run by then. */
export async function turns(count = 10) {
  for (let turn = 0; turn < count; turn++) await setImmediate();
}

/** Blocks this thread, as a long task would. */
export const block = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

export const countDescriptors = () => readdirSync('/proc/self/fd').length;

/** Unlike a count of them all, it is not upset by what an earlier test is still closing. */
export function descriptorsOf(path: string) {
  const { dev, ino } = statSync(path);
  const isOpenOnIt = (fd) => {
    const stats = statSync(`/proc/self/fd/${fd}`, { throwIfNoEntry: false });
    return stats?.dev === dev && stats.ino === ino;
  };
  return new Set(readdirSync('/proc/self/fd').filter(isOpenOnIt).map(Number));
}

/** A pipe that lasts for one test. */
export function openPipe() {
  const folder = mkdtempSync(join(tmpdir(), 'mullion-pipe-'));
  const path = join(folder, 'pipe');
  execFileSync('mkfifo', [path]);
  const [reader, writer] = [constants.O_RDONLY, constants.O_WRONLY].map((mode) =>
    openSync(path, mode | constants.O_NONBLOCK),
  );
  rmSync(folder, { recursive: true });
  const open = new Set([reader, writer]);
  const close = (fd) => void (open.delete(fd) && closeSync(fd));
  onTestFinished(() => open.forEach(close));
  return { reader, writer, close };
}

/** Runs a module in a process of its own, on the built package, and gives what it printed once it has ended well. */
export async function runScript(source) {
  const args = ['--expose-gc', '--input-type=module', '--eval', source];
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args, { timeout: 30_000 });
  return stdout + stderr;
}
