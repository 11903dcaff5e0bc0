import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { MullionError } from '../../../core/errors.js';
import { describeExpected, excerpt, toPattern, type WaitOptions, Waits } from '../waiting.js';
import { endFamilies, isInFamily, type Leader, leaderOf } from './families.js';

/** How a program ended: one of the two is `null`. */
export interface Exit {
  readonly code: number | null;
  readonly signal: NodeJS.Signals | null;
}

const STREAMS = ['stdout', 'stderr'] as const;

/** A running program, with everything it has printed. */
export class Program {
  readonly pid: number;
  /** @internal Checked again on each output and at the exit. */
  readonly waits: Waits = new Waits();
  readonly #name: string;
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #leader: Leader;
  readonly #output = { stdout: '', stderr: '' };
  readonly #matchedUpTo = { stdout: 0, stderr: 0 };
  #exit: Exit | undefined;

  /** @internal */
  constructor(name: string, child: ChildProcessWithoutNullStreams, pid: number) {
    this.pid = pid;
    this.#name = name;
    this.#child = child;
    this.#leader = leaderOf(pid);
    // A program may end without reading its input.
    child.stdin.on('error', () => {});
    for (const stream of STREAMS) {
      child[stream].setEncoding('utf8').on('data', (text: string) => {
        this.#output[stream] += text;
        this.waits.changed();
      });
    }
    child.once('exit', (code, signal) => {
      const finish = (): void => {
        clearTimeout(timer);
        this.#exit = { code, signal };
        this.waits.changed();
      };
      // The last output follows the exit. But xclip and wl-copy leave a child that holds the pipes open.
      const timer = setTimeout(() => setImmediate(finish), 200);
      child.once('close', finish);
    });
  }

  get stdout(): string {
    return this.#output.stdout;
  }

  get stderr(): string {
    return this.#output.stderr;
  }

  get isRunning(): boolean {
    return this.#exit === undefined;
  }

  /** Waits for a match in standard output or standard error. Each wait continues after the last match there. */
  async waitForOutput(expected: RegExp | string, options: WaitOptions = {}): Promise<RegExpExecArray> {
    const pattern = toPattern(expected);
    const waitingFor = `${this.#name} to print ${describeExpected(expected)}`;
    const check = (): RegExpExecArray | undefined => {
      for (const stream of STREAMS) {
        const match = pattern.exec(this.#output[stream].slice(this.#matchedUpTo[stream]));
        if (!match) continue;
        this.#matchedUpTo[stream] += match.index + match[0].length;
        return match;
      }
      this.assertRunning(waitingFor);
      return undefined;
    };
    const seen = (): string =>
      STREAMS.some((stream) => pattern.test(this.#output[stream]))
        ? `It printed that earlier, but each wait continues after the last match.\n${this.describeOutput()}`
        : this.describeOutput();
    return this.waits.until({ ...options, waitingFor, check, seen });
  }

  /** Writes to standard input. */
  write(data: string | Uint8Array): void {
    if (this.#exit) throw new MullionError('invalid-state', `Cannot write to the program: ${this.describeEnd()}`);
    this.#child.stdin.write(data);
  }

  /** Closes standard input. */
  endInput(): void {
    this.#child.stdin.end();
  }

  waitForExit(options: WaitOptions = {}): Promise<Exit> {
    const waitingFor = `${this.#name} to exit`;
    return this.waits.until({ ...options, waitingFor, check: () => this.#exit, seen: () => this.describeOutput() });
  }

  /** Ends the program and what it started. Whatever outlives `signal` by two seconds is killed. */
  async close(signal: NodeJS.Signals = 'SIGTERM'): Promise<void> {
    await endFamilies([this.#leader], signal);
    await this.waitForExit();
  }

  /** @internal */
  get hasFailed(): boolean {
    return this.#exit !== undefined && this.#exit.code !== 0;
  }

  /** @internal */
  whenEnded(listener: () => void): void {
    this.#child.once('exit', listener);
  }

  /** @internal Whether a process is this one, or one that it has started. */
  includes(pid: number): boolean {
    return isInFamily(this.#leader, pid);
  }

  /** @internal */
  assertRunning(waitingFor: string): void {
    if (this.#exit) throw new MullionError('unavailable', `Stopped waiting for ${waitingFor}: ${this.describeEnd()}`);
  }

  /** @internal */
  describeEnd(): string {
    const how = this.#exit?.signal ? `was ended by ${this.#exit.signal}` : `exited with code ${this.#exit?.code}`;
    return `${this.#name} ${how}.\n${this.describeOutput()}`;
  }

  /** @internal */
  describeOutput(): string {
    return `${excerpt('Standard output', this.stdout)}\n${excerpt('Standard error', this.stderr)}`;
  }
}
