/** What all matchers share. */
import { MullionError } from '../../core/errors.js';

export interface Context {
  readonly isNot?: boolean;
  readonly snapshotState?: object;
}

export interface Result {
  readonly pass: boolean;
  message(): string;
  readonly actual?: unknown;
  readonly expected?: unknown;
}

/** The functions behind the matchers that `Types` declares. */
export type Matchers<Types> = {
  [Name in keyof Types]: Types[Name] extends (...rest: infer Rest) => unknown
    ? (this: Context, received: unknown, ...rest: Rest) => Promise<Result>
    : never;
};

/** Under the default timeouts of test runners, so that a failure shows the tree. */
export const TIMEOUT = 10_000;

/** A timeout is the assertion's failure. Any other error is the test's. */
export async function outcome({ isNot = false }: Context, wait: () => Promise<unknown>): Promise<Result> {
  try {
    await wait();
    return { pass: !isNot, message: () => '' };
  } catch (error) {
    if (!(error instanceof MullionError) || error.code !== 'timeout') throw error;
    return { pass: isNot, message: () => error.message };
  }
}

export function refuse(message: string): never {
  throw new MullionError('invalid-argument', message);
}
