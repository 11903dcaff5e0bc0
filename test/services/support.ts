import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A home folder for the current test, and no bus. */
export function privateHome() {
  const HOME = mkdtempSync(join(tmpdir(), 'mullion-home-'));
  onTestFinished(() => rmSync(HOME, { recursive: true, force: true }));
  return { env: { HOME, DBUS_SESSION_BUS_ADDRESS: `unix:path=${HOME}/no-bus` } };
}

/** Runs a module on the built package. `wrapper` is a command that runs its remaining arguments. */
export function startScript({ env }, source: string, wrapper: string[] = []) {
  const head = `import { createSecretsFile, createServices } from 'mullion/services';`;
  const [command, ...args] = [...wrapper, process.execPath, '--input-type=module', '--eval', head + source];
  const child = spawn(command!, args, {
    env: { ...env, PATH: process.env.PATH },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  let output = '';
  child.stdout.on('data', (text) => (output += text));
  return { child, output: () => output, ended: once(child, 'close').then(([code]) => code) };
}
