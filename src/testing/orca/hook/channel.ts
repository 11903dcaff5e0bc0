import { MullionError } from '../../../../core/errors.js';
import type { Program } from '../../processes/program.js';
import type { WaitOptions } from '../../waiting.js';
import type { PlannedSetting } from '../settings.js';

/** Where Orca's focus is. */
export interface Place {
  /** `null` outside a web page. */
  readonly mode: 'browse' | 'focus' | null;
  /** Whether Orca takes its structural commands there. */
  readonly canBrowse: boolean;
  /** In Firefox or Chromium, be it on the page or in the toolbar. */
  readonly isInBrowser: boolean;
}

export interface Arrival {
  /** The browser's process. */
  readonly pid: number;
  /** Whether Orca has moved into a new page that has put the focus nowhere. */
  readonly hasStrayed: boolean;
}

interface Requests {
  /** What it gives changes with each key that Orca hears of. */
  'catch-up'(): number;
  press(names: readonly string[]): boolean;
  place(): Place;
  relay(isDown: boolean, keycode: number, modifiers: number, group: number): boolean;
  arrive(): Arrival | null;
  'step-before-page'(): void;
  'forget-navigation'(): void;
  'fix-setting'(setting: PlannedSetting, usesGSettings: boolean): void;
}

interface Answer {
  readonly value?: unknown;
  readonly error?: string;
}

export const FINISHING = 'Orca to finish speaking';
const ANSWER = /Answer (\{.*)\n/g;

/** Asks the hook, on Orca's standard input. It answers on standard error, in order, each time that Orca is idle. */
export class HookChannel {
  readonly #program: Program;
  readonly #version: string;
  readonly #seen: () => string;
  readonly #answers: Answer[] = [];
  #readUpTo = 0;
  #asked = 0;

  constructor(program: Program, version: string, seen: () => string) {
    this.#seen = seen;
    this.#program = program;
    this.#version = version;
  }

  /** Orca's standard error without the answers. */
  get errors(): string {
    return this.#program.stderr.replaceAll(ANSWER, '');
  }

  async ask<Name extends keyof Requests>(
    options: WaitOptions,
    name: Name,
    ...given: Parameters<Requests[Name]>
  ): Promise<ReturnType<Requests[Name]>> {
    const program = this.#program;
    program.assertRunning(FINISHING);
    program.write(`${JSON.stringify({ name, arguments: given })}\n`);
    const turn = this.#asked++;
    const check = (): Answer | undefined => {
      program.assertRunning(FINISHING);
      this.#read();
      return this.#answers[turn];
    };
    const { value, error } = await program.waits.until({ ...options, waitingFor: FINISHING, check, seen: this.#seen });
    if (error)
      throw new MullionError('unavailable', `The kit cannot drive this part of Orca ${this.#version}.\n${error}`);
    return value as ReturnType<Requests[Name]>;
  }

  #read(): void {
    const start = this.#readUpTo;
    for (const match of this.#program.stderr.slice(start).matchAll(ANSWER)) {
      this.#answers.push(JSON.parse(match[1]!) as Answer);
      this.#readUpTo = start + match.index + match[0].length;
    }
  }
}
