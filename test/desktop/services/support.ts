import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { BusConnection } from '../../../core/dbus/connection.js';
import { createServices, type ServicesOptions } from '../../../services/index.js';
import { type Component, type Desktop, type DesktopOptions, startDesktop } from '../../../src/testing/index.js';

export const ID = 'org.example.Test';
/** What shells, markup, URLs and option parsers each take for something else. */
export const AWKWARD = `-n "a" 'b' <b>&amp; 100%25 $HOME é 日本`;
/** The deadline for a daemon that a test has stopped. */
export const SHORT = 500;

/** Matches a `MullionError` or a `BusError`. */
export const failure = (code, message = /./) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) });

/** One desktop for all the tests of a file or group. */
export function shareDesktop(options?: DesktopOptions) {
  let desktop: Desktop;
  beforeAll(async () => void (desktop = await startDesktop(options)));
  afterAll(() => desktop?.close());
  return () => desktop;
}

/** Services for the current test, which fails if it leaves anything in `errors`. */
export function servicesOn(base: { env }, { env, ...options }: Partial<ServicesOptions> = {}) {
  const errors: unknown[] = [];
  const onError = (error) => errors.push(error);
  const services = createServices({ id: ID, name: 'Test', env: { ...base.env, ...env }, onError, ...options });
  onTestFinished(async () => {
    await services.close();
    expect(errors).toEqual([]);
  });
  return Object.assign(services, { errors });
}

/** Another client of the session bus. */
export async function connect({ env }) {
  const bus = await BusConnection.open(env.DBUS_SESSION_BUS_ADDRESS, { onError: console.error });
  onTestFinished(() => bus.close());
  return bus;
}

/** Stops a process of the test's own, until the returned function is called or the test ends. */
export function hang(pid: number) {
  process.kill(pid, 'SIGSTOP');
  let isStopped = true;
  const wake = () => {
    if (isStopped && isAlive(pid)) process.kill(pid, 'SIGCONT');
    isStopped = false;
  };
  onTestFinished(wake);
  return wake;
}

export async function kill(desktop: Desktop, component: Component) {
  process.kill(desktop.pidOf(component), 'SIGKILL');
  await expect.poll(() => attempt(() => desktop.pidOf(component))).toBeUndefined();
}

/** Starts `call`, and resolves once the bus has passed on its method call `member`. */
export async function onceSent<T>(desktop: Desktop, member: string, call: () => Promise<T>) {
  const monitor = await watchCalls(desktop, member);
  const result = call();
  result.catch(() => {});
  await monitor.waitForOutput(`member=${member}`);
  await monitor.close();
  return { result };
}

export async function watchCalls(desktop: Desktop, ...members: string[]) {
  const monitor = await desktop.launch(
    'dbus-monitor',
    members.map((member) => `member=${member}`),
  );
  await monitor.waitForOutput('NameLost');
  return monitor;
}

/** Runs a program that has `services`, from the built package. */
export function launchScript(desktop: Desktop, source: string, options = {}) {
  const head = `import { createServices } from 'mullion/services'; const services = createServices({ id: '${ID}' });`;
  return desktop.launch(process.execPath, ['--input-type=module', '--eval', head + source], options);
}

export function write(path: string, content: string | Uint8Array = '') {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

let folders = 0;

export function newFolder(desktop: Desktop) {
  const path = join(desktop.env.HOME!, `folder-${++folders}`);
  mkdirSync(path);
  return path;
}

function isAlive(pid: number) {
  return attempt(() => readFileSync(`/proc/${pid}/stat`)) !== undefined;
}

function attempt<T>(action: () => T) {
  try {
    return action();
  } catch {
    return undefined;
  }
}
