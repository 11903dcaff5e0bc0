/**
 * Images are decoded in another process, and not in a thread, because:
 *
 * - a file that crashes or hangs a decoder then costs one image, and not the app;
 * - the memory of a large photograph goes back to the system.
 */
import { fork, type ChildProcess } from 'node:child_process';
import { createRequire } from 'node:module';
import { withDeadline } from '../../core/deadline.js';
import { MullionError } from '../../core/errors.js';
import type { Decoded, Reply, Request } from './decoder/protocol.js';

const DEADLINE = 30_000;
const IDLE_LIFETIME = 10_000;

let child: ChildProcess | undefined;
let idleTimer: NodeJS.Timeout | undefined;
let queue: Promise<unknown> = Promise.resolve();

/** One at a time, so that a crash is blamed on the right image, and what is no longer wanted is never begun. */
export function decode(request: Request, signal: AbortSignal): Promise<Decoded> {
  const result = queue.then(async () => {
    signal.throwIfAborted();
    let reply = await ask({ ...request, bytes: undefined });
    if (reply.type === 'unknown') reply = await ask(request);
    if (reply.type === 'failed') throw new MullionError(reply.code, reply.message);
    return reply as Decoded;
  });
  queue = result.then(
    () => {},
    () => {},
  );
  return result;
}

async function ask(request: Request): Promise<Reply> {
  clearTimeout(idleTimer);
  const decoder = (child ??= start());
  let stopListening!: () => void;
  const answered = new Promise<Reply>((resolve, reject) => {
    const failed = (cause: Error): void =>
      reject(new MullionError('system', `the decoder cannot run (${cause.message}).`, { cause }));
    const ended = (code: number | null, signal: string | null): void =>
      reject(new MullionError('system', `the decoder ended with ${signal ?? `status ${code}`}.`));
    decoder.on('message', resolve).on('error', failed).on('exit', ended);
    stopListening = (): void => void decoder.off('message', resolve).off('error', failed).off('exit', ended);
    decoder.send(request);
  });
  try {
    // The deadline's timer is also what keeps this process running until the answer comes.
    return await withDeadline(answered, { milliseconds: DEADLINE, waitingFor: 'the image decoder' });
  } catch (error) {
    stop();
    throw error;
  } finally {
    stopListening();
    idleTimer = setTimeout(stop, IDLE_LIFETIME).unref();
  }
}

function start(): ChildProcess {
  // The app's own flags, such as --inspect or a loader, are not for the decoder.
  const decoder = fork(createRequire(import.meta.url).resolve('#image-decoder'), {
    cwd: '/',
    execArgv: [],
    env: { ...process.env, NODE_OPTIONS: undefined },
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  const gone = (): void => void (child === decoder && stop());
  decoder.on('error', gone).on('exit', gone).unref();
  decoder.channel?.unref();
  process.once('exit', stop);
  return decoder;
}

function stop(): void {
  process.off('exit', stop);
  child?.kill('SIGKILL');
  child = undefined;
}
