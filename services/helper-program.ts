import { type ChildProcess, spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { MullionError } from '../core/errors.js';
import { untilAborted } from './calls.js';
import type { Context } from './context.js';
import type { Environment } from './environment.js';
import { AbsentError } from './fallback.js';

export interface HelperResult {
  /** The exit code, or the signal that ended it. */
  readonly status: number | string;
  readonly stdout: string;
  readonly stderr: string;
}

export interface HandOverOptions {
  readonly env?: Environment;
  readonly input?: string;
  /** Milliseconds after which a program that is still running counts as a success. */
  readonly patience?: number;
}

/** Runs a dialog program to its end, which comes early if the call is aborted or this process exits. */
export async function runDialog(
  context: Context,
  command: string,
  args: readonly string[],
  signal: AbortSignal | undefined,
): Promise<HelperResult> {
  signal?.throwIfAborted();
  const child = await start(command, args, { env: withUtf8(context.env), stdio: ['ignore', 'pipe', 'pipe'] });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream]!.setEncoding('utf8').on('data', (text: string) => (output[stream] += text));
  }
  const end = (): void => void child.kill('SIGKILL');
  process.once('exit', end);
  try {
    const closed = once(child, 'close') as Promise<[number | null, string]>;
    const [code, endedBy] = await untilAborted(untilAborted(closed, context.closing), signal);
    return { status: code ?? endedBy, ...output };
  } finally {
    process.off('exit', end);
    end();
  }
}

/** Starts a program that may outlive this one, as xdg-open does when it becomes the application. Gives its status. */
export async function handOver(
  context: Context,
  command: string,
  args: readonly string[],
  { env, input, patience = 3000 }: HandOverOptions = {},
): Promise<number | string> {
  context.closing.throwIfAborted();
  const child = await start(command, args, {
    env: { ...context.env, ...env },
    detached: true,
    stdio: [input === undefined ? 'ignore' : 'pipe', 'ignore', 'ignore'],
  });
  child.stdin?.on('error', () => {}).end(input);
  child.unref();
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, patience, 0);
    child.once('exit', (code, endedBy) => {
      clearTimeout(timer);
      resolve(code ?? endedBy!);
    });
  });
}

async function start(command: string, args: readonly string[], options: SpawnOptions): Promise<ChildProcess> {
  try {
    const child = spawn(command, args, options);
    await once(child, 'spawn');
    return child;
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    if (code === 'ENOENT') throw new AbsentError(`${command} is not installed.`);
    throw new MullionError('system', `Cannot start ${command} (${code}).`, { cause });
  }
}

/** GTK and Qt convert arguments and output by the locale. Under any other encoding, they would mangle paths. */
function withUtf8(env: Environment): Environment {
  if (/utf-?8/i.test(env.LC_ALL || env.LC_CTYPE || env.LANG || '')) return env;
  return { ...env, [env.LC_ALL ? 'LC_ALL' : 'LC_CTYPE']: 'C.UTF-8' };
}
