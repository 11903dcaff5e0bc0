/** The record of a desktop's actions, which is written as one HTML file when the desktop closes. */
export interface Trace {
  /** The file that it is written to. No two desktops have the same. */
  readonly path: string;
  /** Writes no file, as after a test that has passed. */
  discard(): void;
  /** Keeps a text out of the whole trace, for a secret that no key types into a password field. */
  conceal(text: string): void;
  /** Adds a failed step, for an error that did not come from the kit. That of the last step is not added again. */
  addFailure(error: unknown): Promise<void>;
  /** @internal Takes the last step's screenshot and tree now, for a program that the kit does not close. */
  flush(): Promise<void>;
  /** @internal A password is being entered by other means than the desktop's keyboard, and Orca may spell it. */
  notePasswordInput(): void;
  /** @internal Every utterance, with the secrets hidden. Empty until the trace is written. */
  speechLog(): readonly string[];
}
