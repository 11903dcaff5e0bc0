/**
 * Ends the process for a signal, once every app that listens for `quit` has saved.
 *
 * 1. The signals are caught only while such an app exists. Otherwise the kernel ends the process, as for any program.
 * 2. At the first, every app saves. Then each finishes the writes that its services have begun.
 * 3. The handlers come off and the signal is raised again, so that the parent process sees what ended this one.
 *
 * A signal that the program handles itself would not have ended it. The apps save, and the rest is the program's.
 */
import { constants } from 'node:os';
import type { QuitEvent } from './contract.js';

/** An app, as the process sees it. Each promise has a deadline, and none rejects. */
export interface Saver {
  /** Calls the listeners. Until `resume`, another call only waits for the first. */
  save(reason: QuitEvent['reason']): Promise<void>;
  /** The process goes on after all. */
  resume(): void;
  finishWrites(): Promise<void>;
}

const SIGNALS = ['SIGTERM', 'SIGINT', 'SIGHUP'] as const;
type QuitSignal = (typeof SIGNALS)[number];

/** Milliseconds. npm passes on the Ctrl+C that the terminal has already sent, and that is no second press. */
const ECHO = 250;
/** Milliseconds for the raised signal to take effect. */
const LAST_WAIT = 1000;

const handlers = new Map(SIGNALS.map((signal) => [signal, (): void => onSignal(signal)]));
const savers = new Set<Saver>();
let isCatching = false;
let isEnding = false;
let interruptedAt: number | undefined;

export function addSaver(saver: Saver): void {
  savers.add(saver);
  if (isWorker()) {
    process.emitWarning('A worker thread gets no signals, so its "quit" listeners hear only of the session ending.');
    return;
  }
  if (isCatching) return;
  isCatching = true;
  // First, so that the program's own `once` handlers are still there to be counted.
  for (const [signal, handler] of handlers) process.prependListener(signal, handler);
}

export function removeSaver(saver: Saver): void {
  savers.delete(saver);
  if (savers.size === 0 && !isEnding) stopCatching();
}

/** Has every app save. Then all goes on as for SIGTERM, unless `confirm` says that the logout is off. */
export async function endWithSession(confirm: () => Promise<boolean>): Promise<void> {
  const saving = [...savers];
  await Promise.all(saving.map((saver) => saver.save('session-end')));
  const isConfirmed = await confirm();
  // A worker does not end the process that it is a guest in.
  if (isConfirmed && !isWorker()) process.emit('SIGTERM', 'SIGTERM');
  else resume(saving);
}

function stopCatching(): void {
  isCatching = false;
  for (const [signal, handler] of handlers) process.off(signal, handler);
}

function onSignal(signal: QuitSignal): void {
  // systemd sends SIGHUP straight after SIGTERM, and a closing terminal sends it twice. Only a user means "now".
  if (!isEnding) void (isHandledByProgram(signal) ? saveAndGoOn(signal) : saveAndEnd(signal));
  if (signal !== 'SIGINT' || !isEnding) return;
  interruptedAt ??= performance.now();
  if (performance.now() - interruptedAt > ECHO) raise(signal);
}

async function saveAndGoOn(signal: QuitSignal): Promise<void> {
  const saving = [...savers];
  await Promise.all(saving.map((saver) => saver.save(signal)));
  resume(saving);
}

async function saveAndEnd(signal: QuitSignal): Promise<void> {
  isEnding = true;
  const saving = [...savers];
  await Promise.all(saving.map((saver) => saver.save(signal)));
  await Promise.all(saving.map((saver) => saver.finishWrites()));
  raise(signal);
}

/** Lets these apps save again another time, unless a signal is ending the process. */
export function resume(saving: readonly Saver[]): void {
  if (isEnding) return;
  for (const saver of saving) saver.resume();
}

function raise(signal: QuitSignal): void {
  stopCatching();
  process.kill(process.pid, signal);
  // The kernel spares a container's first process.
  setTimeout(() => process.exit(128 + constants.signals[signal]), LAST_WAIT);
}

function isWorker(): boolean {
  return !process.getBuiltinModule('node:worker_threads').isMainThread;
}

function isHandledByProgram(signal: QuitSignal): boolean {
  return process.listenerCount(signal) > 1 + signalExitHandlers();
}

/**
 * Many libraries use the package signal-exit, whose handler leaves the ending to any other that it sees, as ours does.
 * Each of its major versions counts its handlers in one of these places.
 */
function signalExitHandlers(): number {
  const counters: ({ readonly count?: number } | undefined)[] = [
    Reflect.get(globalThis, Symbol.for('signal-exit emitter')),
    Reflect.get(process, '__signal_exit_emitter__'),
  ];
  return counters.reduce((total, counter) => total + (counter?.count ?? 0), 0);
}
