import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { messageOf } from '../../../core/errors.js';
import { type Desktop, startDesktop } from '../../testing/desktop.js';
import { endFamilies, type Leader, leaderOf } from '../../testing/processes/families.js';
import { findProgram } from '../../testing/processes/find-program.js';
import { defineCommand, EXIT, exitCodeFor, interruption, millisecondsOf, UsageError } from '../command.js';
import { printable, step } from '../output.js';
import { put } from '../tools.js';
import { DESKTOP_OPTIONS, desktopOptionsFrom, environmentFor } from './desktop.js';
import { ScreenWatch } from './screen-watch.js';

/** As `timeout` and `env` have them. */
const CODES = { timedOut: 124, ownFailure: 125, notFound: 127 };

export const command = defineCommand({
  usage: ['mullion run [OPTIONS] -- COMMAND [ARGUMENT…]'],
  details: `The exit code is the command's, or 124 after --timeout, 125 when the desktop fails, 127 for no such command.`,
  takes: ['program'],
  failureCode: CODES.ownFailure,
  options: {
    ...DESKTOP_OPTIONS,
    orca: { help: 'Start Orca, and print what it said to standard error' },
    transcript: { value: 'FILE', help: 'Start Orca, and write what it said to FILE' },
    screenshot: { value: 'FILE', help: 'Save the last thing that the screen showed, as PNG' },
    once: { help: 'End the command, with code 0, once it shows a window that has stopped changing' },
    timeout: { value: 'SECONDS', help: 'End the command after so long' },
  },
  async run({ options, program: [name, ...args] }) {
    if (!name) throw new UsageError('Give a command after "--", such as: mullion run -- npm test');
    const timeout = options.timeout === undefined ? undefined : millisecondsOf('timeout', options.timeout);
    const orca = Boolean(options.orca || options.transcript);
    const desktopOptions = { ...desktopOptionsFrom(options), orca };
    try {
      findProgram(name, process.env.PATH);
    } catch (error) {
      console.error(`mullion run: ${messageOf(error)}`);
      return CODES.notFound;
    }

    const desktop = await step('Starting a private desktop', () => startDesktop(desktopOptions));
    let watch: ScreenWatch | undefined;
    let started: Leader | undefined;
    try {
      if (options.screenshot || options.once) watch = await ScreenWatch.start(desktop);
      // Before the command starts, since whoever sees its output may signal at once.
      const interrupted = interruption();
      // Its streams are ours, so that it keeps the terminal and its output passes byte for byte.
      const child = spawn(name, args, { env: environmentFor(desktop), stdio: 'inherit' });
      if (child.pid) started = leaderOf(child.pid);
      const code = await Promise.race([
        once(child, 'exit').then(([own, signal]) => (own as number | null) ?? exitCodeFor(signal as NodeJS.Signals)),
        interrupted.then(exitCodeFor),
        ...(timeout ? [expiry(timeout)] : []),
        ...(options.once ? [watch!.settled.then(() => EXIT.success)] : []),
      ]);
      const picture = await watch?.finish();
      if (options.screenshot) await picture!.save(options.screenshot);
      if (orca) await reportSpeech(desktop, options.transcript);
      return code;
    } finally {
      watch?.stop();
      // Before its display, whose loss it would report.
      if (started) await endFamilies([started], 'SIGTERM');
      await desktop.close();
    }
  },
});

async function expiry(milliseconds: number): Promise<number> {
  await new Promise((resolve) => setTimeout(resolve, milliseconds).unref());
  console.error(`mullion run: The command was still running after ${milliseconds / 1000} seconds.`);
  return CODES.timedOut;
}

async function reportSpeech({ orca }: Desktop, file: string | undefined): Promise<void> {
  // An Orca that never falls silent, or has crashed, has still said something.
  await orca.waitUntilQuiet({ timeout: 10_000 }).catch((error: unknown) => console.error(messageOf(error)));
  const lines = orca.transcript.map((utterance) => utterance.replaceAll('\n', ' '));
  if (file) await put(file, lines.map((line) => `${line}\n`).join(''));
  else for (const line of lines) console.error(`Orca: ${printable(line)}`);
}
