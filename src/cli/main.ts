#!/usr/bin/env node
import { messageOf } from '../../core/errors.js';
import { debugLog } from '../../core/log.js';
import { type Command, EXIT, helpFor, parse, UsageError } from './command.js';
import { ownManifest } from './own-package.js';
import { table } from './output.js';

const COMMANDS = new Map<string, { readonly summary: string; load(): Promise<{ command: Command }> }>([
  ['new', { summary: 'Create an app, with an Orca test and a CI workflow', load: () => import('./new/command.js') }],
  ['doctor', { summary: 'Check what this desktop offers an app', load: () => import('./doctor/command.js') }],
  [
    'inspect',
    { summary: "Show a program's accessibility tree, events or audit", load: () => import('./inspect/command.js') },
  ],
  ['run', { summary: 'Run a command inside a private headless desktop', load: () => import('./run/command.js') }],
  ['package', { summary: 'Make self-contained packages of an app', load: () => import('./package/command.js') }],
]);

const HELP = `Usage: mullion COMMAND [OPTIONS]

Commands:
${table([...COMMANDS].map(([name, { summary }]) => [name, summary]))}

Options:
${table([
  ['-h, --help', 'Show this, or after a command its own options'],
  ['-v, --version', "Show Mullion's version"],
])}`;

async function main([name, ...words]: readonly string[]): Promise<number> {
  if (name === undefined) {
    console.error(HELP);
    return EXIT.usage;
  }
  if (name === 'help' && words[0]) return main([words[0], '--help']);
  if (['--help', '-h', 'help'].includes(name)) return show(HELP);
  if (['--version', '-v'].includes(name)) return show(ownManifest().version);

  const entry = COMMANDS.get(name);
  let command: Command | undefined;
  try {
    if (!entry) throw new UsageError(`There is no command "${name}". Use: ${[...COMMANDS.keys()].join(', ')}.`);
    ({ command } = await entry.load());
    const given = parse(command, words);
    return given.options.help ? show(helpFor(command, entry.summary)) : await command.run(given);
  } catch (error) {
    const prefix = entry ? `mullion ${name}` : 'mullion';
    console.error(`${prefix}: ${messageOf(error)}`);
    debugLog('cli')(error instanceof Error ? String(error.stack) : String(error));
    if (!(error instanceof UsageError)) return command?.failureCode ?? EXIT.failure;
    console.error(`See "${prefix} --help".`);
    return EXIT.usage;
  }
}

function show(text: string): number {
  console.log(text);
  return EXIT.success;
}

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? process.exitCode : EXIT.failure),
);
void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
