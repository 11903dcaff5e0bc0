/** The record of a desktop's actions, which is written as one HTML file when the desktop closes. */
export interface Trace {
  /** The file that it is written to. No two desktops have the same. */
  readonly path: string;
  /** Writes no file, as after a test that has passed. */
  discard(): void;
  /** Keeps a text out of the whole trace, for a secret that no key types into a password field. */
  conceal(text: string): void;
  /** Adds a failed step, for an error that did not come from the kit. One that is in the trace is not added again. */
  addFailure(error: unknown): Promise<void>;
}
