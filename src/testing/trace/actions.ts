/** How the kit tells a trace what it does. Only this and `matchers.ts` load on a desktop that has no trace. */
import type { Driver } from '../locators/driver.js';

/** One call of a test. */
export interface Action {
  /** As it was written, without the arguments: `keyboard.press`. */
  readonly call: string;
  readonly args: readonly unknown[];
  /** Whether the arguments may be a password, and in which form. */
  readonly typing?: 'fill' | 'text' | 'keys' | 'release';
  /** A bare key or pointer event, which may make a double press with the one before. */
  readonly isInput?: boolean;
}

export interface ActionLog {
  /** Does `body` as a step. Whatever it calls is part of that step. */
  act<T>(action: Action, body: () => Promise<T>): Promise<T>;
  /** As `act`, but it is a step only if it fails or sends input. `failureIn` finds a failure that is not thrown. */
  wait<T>(title: string, body: () => Promise<T>, failureIn?: (result: T) => string | undefined): Promise<T>;
}

const NO_LOG: ActionLog = {
  act: (_action, body) => body(),
  wait: (_title, body) => body(),
};

const logs = new WeakMap<object, ActionLog>();

/** `owner` is a desktop's input queue, its Orca, or its keyboard. */
export function logOf(owner: object): ActionLog {
  return logs.get(owner) ?? NO_LOG;
}

/** The drivers of a desktop share its keyboard. One that sends no input has none, and a getter that throws. */
export function logOfDriver(driver: Driver): ActionLog {
  return Object.hasOwn(driver, 'keyboard') ? logOf(driver.keyboard) : NO_LOG;
}

export function setLog(owner: object, log: ActionLog): void {
  logs.set(owner, log);
}
