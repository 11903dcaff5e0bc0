import { constants } from 'node:os';
import { parseArgs } from 'node:util';
import { table } from './output.js';

export const EXIT = { success: 0, failure: 1, usage: 2 } as const;

/** The command line itself is wrong. */
export class UsageError extends Error {}

export interface Option {
  readonly help: string;
  /** What the help calls its value. A switch has none. */
  readonly value?: string;
  readonly choices?: readonly string[];
}

type Options = Readonly<Record<string, Option>>;

type ValueOf<Given extends Option> = Given extends { choices: readonly (infer Choice)[] }
  ? Choice
  : Given extends { value: string }
    ? string
    : true;

export interface Invocation<Known extends Options = Options> {
  readonly options: { readonly [Name in keyof Known]?: ValueOf<Known[Name]> };
  readonly operand: string | undefined;
  /** The words after `--`. */
  readonly program: readonly string[];
}

export interface Command<Known extends Options = Options> {
  readonly usage: readonly string[];
  readonly details: string;
  readonly options: Known;
  readonly takes: readonly ('operand' | 'program')[];
  /** For a command whose other exit codes are a program's. */
  readonly failureCode?: number;
  /** Gives the exit code. */
  run(invocation: Invocation<Known>): Promise<number>;
}

export function defineCommand<const Known extends Options>(command: Command<Known>): Command {
  return command as unknown as Command;
}

export function parse(command: Command, words: readonly string[]): Invocation {
  const known: Options = { ...command.options, help: { help: '' } };
  const types = Object.entries(known).map(([name, option]) => [
    name,
    { type: valueName(option) ? 'string' : 'boolean' },
  ]);
  const { tokens } = parseArgs({ args: [...words], options: Object.fromEntries(types), strict: false, tokens: true });
  const options: Record<string, string | true> = {};
  const operands: string[] = [];
  let program: readonly string[] = [];
  for (const token of tokens) {
    if (token.kind === 'option-terminator' && command.takes.includes('program')) {
      program = words.slice(token.index + 1);
      break;
    }
    if (token.kind === 'positional') operands.push(token.value);
    if (token.kind !== 'option') continue;
    const name = token.rawName === '-h' ? 'help' : token.name;
    if (!Object.hasOwn(known, name)) throw new UsageError(`There is no option ${token.rawName}.`);
    options[name] = checkValue(name, known[name]!, token.value, token.inlineValue);
  }
  const extra = operands[command.takes.includes('operand') ? 1 : 0];
  if (extra !== undefined && !options.help) {
    const hint = command.takes.includes('program') ? ' Put "--" before a command to run.' : '';
    throw new UsageError(`Unexpected argument "${extra}".${hint}`);
  }
  return { options: options as Invocation['options'], operand: operands[0], program };
}

function checkValue(name: string, option: Option, value?: string, isInline?: boolean): string | true {
  const expected = valueName(option);
  if (!expected) {
    if (value !== undefined) throw new UsageError(`--${name} takes no value.`);
    return true;
  }
  if (!value || (!isInline && value.startsWith('--'))) throw new UsageError(`--${name} needs a value: ${expected}.`);
  if (option.choices && !option.choices.includes(value)) {
    throw new UsageError(`--${name} is one of ${option.choices.join(', ')}, not "${value}".`);
  }
  return value;
}

function valueName({ value, choices }: Option): string | undefined {
  return value ?? choices?.join('|');
}

export function helpFor({ usage, details, options }: Command, summary: string): string {
  const rows = Object.entries(options).map(([name, option]) => [`--${name} ${valueName(option) ?? ''}`, option.help]);
  const list = table([...rows, ['-h, --help', 'Show this']]);
  return `Usage: ${usage.join('\n       ')}\n\n${summary}.\n${details}\n\nOptions:\n${list}`;
}

const LONGEST_SECONDS = 2_000_000;

export function millisecondsOf(name: string, seconds: string): number {
  const number = Number(seconds);
  if (number > 0 && number <= LONGEST_SECONDS) return number * 1000;
  throw new UsageError(`--${name} is a number of seconds above 0 and up to ${LONGEST_SECONDS}, not "${seconds}".`);
}

/** As a shell reports a program that `signal` ended. */
export function exitCodeFor(signal: NodeJS.Signals): number {
  return 128 + constants.signals[signal];
}

/** Resolves when the user asks this process to end, in place of its ending at once. */
export function interruption(): Promise<NodeJS.Signals> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.once(signal, () => resolve(signal));
  });
}
