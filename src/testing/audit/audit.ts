import { MullionError } from '../../../core/errors.js';
import { around, type Driver, type Element } from '../locators/driver.js';
import type { Scope } from '../locators/locator.js';
import { Query } from '../locators/query.js';
import { modalIn } from '../locators/reach.js';
import { Attempts, notYet } from '../locators/retry.js';
import type { WaitOptions } from '../waiting.js';
import { Camera } from './camera.js';
import { examine, frontOf } from './examine.js';
import type { Finding } from './finding.js';
import { probeOf } from './probe.js';
import type { AuditReport } from './report.js';
import { type AuditRule, RULES } from './rules.js';
import { Tally } from './tally.js';

/** Which rules an audit applies. */
export interface AuditOptions extends WaitOptions {
  /** Default: all. The two keyboard rules press Tab all round the window. */
  readonly rules?: readonly AuditRule[];
}

/** These need no key, no scrolling and no picture of the screen. */
export const PASSIVE_RULES: readonly AuditRule[] = ['missing-name', 'small-target'];

/** Checks a program's active window, a page or the element of a locator, as `auditReport` does. Gives what is wrong. */
export async function audit(scope: Scope, options?: AuditOptions): Promise<Finding[]> {
  return (await auditReport(scope, options)).findings;
}

/**
 * Checks a program's active window, a page or the element of a locator, with what is scrolled away. Gives what is wrong,
 * how much was checked, and what could not be. It waits for something to check, and rejects if there is nothing.
 */
export async function auditReport(scope: Scope, { rules = RULES, timeout }: AuditOptions = {}): Promise<AuditReport> {
  if (!(scope?.query instanceof Query)) {
    throw new MullionError(
      'invalid-argument',
      `Audit a program, a desktop or a locator of the kit's. In Playwright, that is the fixture "desktop".`,
    );
  }
  if (!Array.isArray(rules) || rules.length === 0 || rules.some((rule) => !RULES.includes(rule))) {
    throw new MullionError('invalid-argument', `The rules of an audit are a list of: ${RULES.join(', ')}.`);
  }
  const { query } = scope;
  const { driver } = query;
  return new Attempts(driver, { timeout }).until(`${query} to show`, (root) => {
    const found = query.one(root);
    const modal = modalIn(root);
    const top = found === root ? frontOf(root) : modal && around(modal).includes(found) ? modal : found;
    return reportOn(driver, root, [top], rules, false);
  });
}

/** Every window of a program that is someone's own, and so is only read. */
export function auditPassively(driver: Driver, options: WaitOptions): Promise<AuditReport> {
  return new Attempts(driver, options).until('the program to show', (root) => {
    const windows = root.children.filter(({ hidden }) => !hidden);
    return reportOn(driver, root, windows, PASSIVE_RULES, true);
  });
}

async function reportOn(
  driver: Driver,
  root: Element,
  tops: readonly Element[],
  rules: readonly AuditRule[],
  isPassive: boolean,
): Promise<AuditReport> {
  const tally = new Tally(root, rules);
  const survey = { driver, probe: probeOf(driver), tally, camera: new Camera(driver), isPassive };
  if (tally.wants('low-contrast')) await survey.probe.parkPointer?.();
  for (const top of tops) await examine(survey, root, top);
  const report = tally.report(tops.map(subjectOf).join(', '));
  if (!tally.hasContent) notYet(`the audit checked nothing. ${whyNothing(report, rules)}`);
  // A window that is covered all over would pass by its names alone.
  const unseen = report.unchecked.find(({ rule }) => rule === 'low-contrast');
  const isBlind = unseen && report.checked.rules['low-contrast'] === 0 && report.findings.length === 0;
  if (isBlind && ['covered', 'out-of-sight'].includes(unseen.reason))
    notYet(`the audit could see no text. ${unseen.message}`);
  return report;
}

function subjectOf({ description, name }: Element): string {
  return name ? `${description.role} ${JSON.stringify(name)}` : description.role;
}

function whyNothing({ subject, unchecked }: AuditReport, rules: readonly AuditRule[]): string {
  return unchecked[0]?.message ?? `In ${subject || 'the program'} there is no content for: ${rules.join(', ')}.`;
}
