import type { Scope } from '../locators/locator.js';
import { matchers as untraced } from '../matchers.js';
import { logOf, logOfDriver } from './actions.js';

interface Result {
  readonly pass: boolean;
  message(): string;
}

type Matcher = (this: { readonly isNot?: boolean }, received: unknown, ...rest: never[]) => Promise<Result>;

/** Pass this to `expect.extend`. `MullionMatchers` has their types. */
export const matchers = Object.fromEntries(
  Object.entries<Matcher>(untraced).map(([name, matcher]) => [name, traced(name, matcher)]),
) as typeof untraced;

/** A matcher fails by its result, so a trace would not learn of it from an error. */
function traced(name: string, matcher: Matcher): Matcher {
  return async function (received, ...rest) {
    const query = (received as Partial<Scope> | undefined)?.query;
    const log = query?.driver ? logOfDriver(query.driver) : logOf(received as object);
    const isNot = Boolean(this.isNot);
    const title = `expect(${query ?? 'orca'}).${isNot ? 'not.' : ''}${name}`;
    const failureIn = (result: Result): string | undefined => (result.pass === isNot ? result.message() : undefined);
    const match = (): Promise<Result> => matcher.call(this, received, ...rest);
    if (!rest.some((arg) => typeof arg === 'function')) return log.wait(title, match, failureIn);
    // The test's own actions in a callback are steps of their own.
    const result = await match();
    return log.wait(title, async () => result, failureIn);
  };
}
