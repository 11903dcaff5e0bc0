import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ORCA_LAUNCHER } from './orca-launcher.js';
import { findProgram } from './processes/find-program.js';
import type { Program } from './processes/program.js';
import type { Session } from './processes/session.js';
import { describeExpected, excerpt, toPattern, type WaitOptions } from './waiting.js';

/** The real Orca screen reader, with its speech recorded instead of spoken. */
export class Orca {
  /** @internal */
  readonly program: Program;
  #nextUtterance = 0;

  /** @internal */
  static async start(session: Session, xDisplay: string): Promise<Orca> {
    findProgram('orca', session.env.PATH);
    const launcher = join(session.makeFolder('screen-reader'), 'launch.py');
    writeFileSync(launcher, ORCA_LAUNCHER);
    // The system's interpreter: another one earlier on PATH would not have Orca's package.
    const program = await session.launch('/usr/bin/python3', [launcher], { env: { DISPLAY: xDisplay } });
    try {
      await program.waitForOutput('Main loop running', { timeout: 60_000 });
      await program.waitForOutput(/^".*"\n/);
    } catch (error) {
      await program.close('SIGKILL');
      throw error;
    }
    return new Orca(program);
  }

  private constructor(program: Program) {
    this.program = program;
  }

  /** Every utterance so far, including those that a later one would have cut short. */
  get transcript(): string[] {
    return this.program.stdout
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line) as string);
  }

  /** Waits for an utterance that matches or contains `expected`, and gives it. Each wait continues after the last match. */
  async waitForSpeech(expected: RegExp | string, options: WaitOptions = {}): Promise<string> {
    const pattern = toPattern(expected);
    const waitingFor = `Orca to say ${describeExpected(expected)}`;
    const check = (): string | undefined => {
      const { transcript } = this;
      const index = transcript.findIndex((utterance, at) => at >= this.#nextUtterance && pattern.test(utterance));
      if (index < 0) this.program.assertRunning(waitingFor);
      else this.#nextUtterance = index + 1;
      return transcript[index];
    };
    const seen = (): string =>
      [
        excerpt('Speech up to the last match', this.transcript.slice(0, this.#nextUtterance).slice(-8).join('\n')),
        excerpt('Speech since', this.transcript.slice(this.#nextUtterance).join('\n')),
        excerpt("Orca's standard error", this.program.stderr),
      ].join('\n');
    return this.program.waits.until({ ...options, waitingFor, check, seen });
  }

  /** Ends Orca. The transcript stays, and `desktop.startOrca()` starts a new one. */
  stop(): Promise<void> {
    // Asked politely, Orca would put back the keyboard layout that it found at its start.
    return this.program.close('SIGKILL');
  }
}
