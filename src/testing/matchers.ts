/** Matchers for `expect.extend`. They import no test runner, and each tries again until it passes or time is up. */
import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { inspect } from 'node:util';
import { audit, type AuditOptions } from './audit/audit.js';
import { type CompareOptions, compareScreenshots } from './compare.js';
import type { Element } from './locators/driver.js';
import { type ElementState, type Scope, snapshotOf, stateOf } from './locators/locator.js';
import { Query } from './locators/query.js';
import { Attempts, notYet } from './locators/retry.js';
import { type Context, type Matchers, outcome, refuse, type Result, TIMEOUT } from './matching.js';
import { type OrcaMatchers, orcaMatchers } from './orca/matchers.js';
import { loadScreenshot, Screenshot } from './screenshot.js';
import { describeExpected, toPattern, type WaitOptions } from './waiting.js';

/** How far `toMatchScreenshot` lets a picture be from the stored one. */
export interface ScreenshotOptions extends CompareOptions, WaitOptions {
  /** Default: 0. */
  readonly maxDifferentPixels?: number;
}

/** For `declare module 'vitest' { interface Matchers extends MullionMatchers {} }`. */
export interface MullionMatchers extends OrcaMatchers {
  toBeVisible(options?: WaitOptions): Promise<void>;
  toBeFocused(options?: WaitOptions): Promise<void>;
  toBeChecked(options?: WaitOptions): Promise<void>;
  toBeDisabled(options?: WaitOptions): Promise<void>;
  /** A string is the whole text. */
  toHaveText(expected: string | RegExp, options?: WaitOptions): Promise<void>;
  toHaveState(expected: Partial<ElementState>, options?: WaitOptions): Promise<void>;
  toHaveCount(expected: number, options?: WaitOptions): Promise<void>;
  /** The whole of `snapshot()`. Blank lines, and indentation that all lines share, do not count. */
  toMatchTree(expected: string, options?: WaitOptions): Promise<void>;
  /** `path` is the expected PNG file, from the working directory. */
  toMatchScreenshot(path: string, options?: ScreenshotOptions): Promise<void>;
  toPassAudit(options?: AuditOptions): Promise<void>;
}

/** Pass this to `expect.extend`. `MullionMatchers` has their types. */
export const matchers: Matchers<MullionMatchers> = {
  ...orcaMatchers,
  toBeVisible(received, options) {
    return eventually(this, received, 'be visible', options, (query, root) => {
      const length = query.count(root);
      return [length > 0, `${length} match`];
    });
  },
  toBeFocused(received, options) {
    return matchers.toHaveState.call(this, received, { focused: true }, options);
  },
  toBeChecked(received, options) {
    return eventually(this, received, 'have { checked: true }', options, (query, root) => {
      // As for `check()`, a toggle button counts.
      const { checked, pressed } = stateOf(query.one(root));
      return [(checked ?? pressed) === true, `it has ${inspect({ checked: checked ?? pressed })}`];
    });
  },
  toBeDisabled(received, options) {
    return matchers.toHaveState.call(this, received, { disabled: true }, options);
  },
  toHaveText(received, expected, options) {
    return eventually(this, received, `have the text ${describeExpected(expected)}`, options, (query, root) => {
      const { text } = stateOf(query.one(root));
      return [
        typeof expected === 'string' ? text === expected : toPattern(expected).test(text),
        `it has ${JSON.stringify(text)}`,
      ];
    });
  },
  toHaveState(received, expected, options) {
    return eventually(this, received, `have ${inspect(expected)}`, options, (query, root) => {
      const state = stateOf(query.one(root));
      const names = Object.keys(expected) as (keyof ElementState)[];
      const unknown = names.find((name) => !Object.hasOwn(state, name));
      if (unknown) refuse(`There is no state "${unknown}". Use: ${Object.keys(state).join(', ')}.`);
      const actual = Object.fromEntries(names.map((name) => [name, state[name]]));
      return [names.every((name) => state[name] === expected[name]), `it has ${inspect(actual)}`];
    });
  },
  toHaveCount(received, expected, options) {
    return eventually(this, received, `find ${expected}`, options, (query, root) => {
      const length = query.count(root);
      return [length === expected, `it finds ${length}`];
    });
  },
  async toMatchTree(received, tree, options) {
    const lines = tree.split('\n').filter((line) => line.trim());
    const indent = Math.min(...lines.map((line) => line.search(/\S/)));
    const expected = lines.map((line) => line.slice(indent).trimEnd()).join('\n');
    let actual = '';
    const result = await eventually(this, received, 'match the tree', options, (query, root) => {
      actual = snapshotOf(query.one(root));
      return [actual === expected, actual === expected ? 'it matches' : 'it differs'];
    });
    return { ...result, actual, expected };
  },
  toMatchScreenshot(received, path, options = {}) {
    return matchScreenshot(this, received, path, options);
  },
  async toPassAudit(received, options) {
    const findings = await audit(received as Scope, options);
    const lines = findings.map(({ rule, message }) => `${rule}: ${message}`);
    return {
      pass: lines.length === 0,
      message: () => [`The audit has ${lines.length} findings.`, ...lines].join('\n  '),
    };
  },
};

async function eventually(
  context: Context,
  received: unknown,
  wish: string,
  { timeout = TIMEOUT }: WaitOptions = {},
  test: (query: Query, root: Element) => [holds: boolean, seen: string],
): Promise<Result> {
  const query = (received as Partial<Scope> | undefined)?.query;
  if (!(query instanceof Query))
    refuse(`Pass a locator or a program of the kit's to expect(), not ${inspect(received, { depth: 0 })}.`);
  return outcome(context, () =>
    new Attempts(query.driver, { timeout }).until(`${query} ${context.isNot ? 'not ' : ''}to ${wish}`, (root) => {
      const [holds, seen] = test(query, root);
      if (holds === Boolean(context.isNot)) notYet(`${seen}.`);
    }),
  );
}

async function matchScreenshot(
  context: Context,
  received: unknown,
  path: string,
  options: ScreenshotOptions,
): Promise<Result> {
  const { maxDifferentPixels = 0, timeout = TIMEOUT } = options;
  const source = received as { screenshot?: (options: WaitOptions) => Promise<Screenshot> } | undefined;
  if (!(received instanceof Screenshot) && !source?.screenshot)
    refuse('Pass a screenshot, a locator or a desktop to expect().');
  if (typeof path !== 'string' || !path.endsWith('.png'))
    refuse('Name the expected screenshot by a path that ends in ".png".');
  const take = async (): Promise<Screenshot> =>
    received instanceof Screenshot ? received : source!.screenshot!({ timeout });
  const beside = (kind: string): string => path.replace(/png$/, `${kind}.png`);
  // Vitest's --update. It is "none" in CI.
  const update = (context.snapshotState as { snapshotUpdateState?: string } | undefined)?.snapshotUpdateState;
  const deadline = performance.now() + (received instanceof Screenshot ? 0 : timeout);

  if (!context.isNot && (update === 'all' || !existsSync(path))) {
    let [earlier, steady] = [await take(), await take()];
    while (compareScreenshots(earlier, steady).differentPixels > 0 && performance.now() < deadline)
      [earlier, steady] = [steady, await take()];
    const target = update === 'none' ? beside('actual') : path;
    await steady.save(target);
    return {
      pass: update === 'all',
      message: () => `There was no ${path}. Look at the new ${target}, and commit it as the expected image.`,
    };
  }
  const expected = await loadScreenshot(path);
  for (;;) {
    const actual = await take();
    const { differentPixels, difference } = compareScreenshots(actual, expected, options);
    const pass = differentPixels <= maxDifferentPixels;
    if (pass === Boolean(context.isNot) && performance.now() < deadline) continue;
    if (pass) await Promise.all(['actual', 'diff'].map((kind) => rm(beside(kind), { force: true })));
    else if (!context.isNot) await Promise.all([actual.save(beside('actual')), difference.save(beside('diff'))]);
    const sizes = `${actual.width}×${actual.height} against ${expected.width}×${expected.height}`;
    return {
      pass,
      message: () =>
        pass
          ? `It matches ${path}.`
          : `${differentPixels} pixels differ from ${path} (${sizes}). See ${beside('actual')} and ${beside('diff')}.`,
    };
  }
}
