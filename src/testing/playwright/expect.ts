import { expect as base, type Expect } from '@playwright/test';
import type { OrcaMatchers } from '../orca/matchers.js';
import { matchers } from '../trace/matchers.js';

/** The kit's other matchers have the names of Playwright's own, and would take their place. */
type AddedMatchers = Pick<typeof matchers, keyof OrcaMatchers | 'toMatchTree' | 'toPassAudit'>;

const { toHaveSpoken, toHaveBrailled, toStaySilent, toMatchTree, toPassAudit } = matchers;

/** Playwright's `expect`, with the kit's matchers for Orca, `toMatchTree` and `toPassAudit`. */
export const expect: Expect<AddedMatchers> = base.extend({
  toHaveSpoken,
  toHaveBrailled,
  toStaySilent,
  toMatchTree,
  toPassAudit,
});
