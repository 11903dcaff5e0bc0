import type { Role } from '../../../a11y/node.js';
import { MullionError } from '../../../core/errors.js';
import { around, type Element, inside } from '../locators/driver.js';
import type { Scope } from '../locators/locator.js';
import { Query } from '../locators/query.js';
import { modalIn } from '../locators/reach.js';
import { Attempts, notYet } from '../locators/retry.js';
import type { WaitOptions } from '../waiting.js';
import { findLowContrast } from './contrast.js';
import { type AuditRule, finding, type Finding, isControl, RULES } from './finding.js';
import { findKeyboardFaults } from './keyboard.js';
import { findSmallTargets } from './targets.js';

/** Which rules an audit applies. */
export interface AuditOptions extends WaitOptions {
  /** Default: all. The two keyboard rules press Tab all round the window. */
  readonly rules?: readonly AuditRule[];
}

const NEED_NAMES: readonly Role[] = [
  'window',
  'dialog',
  'alertdialog',
  'chart',
  'video',
  'heading',
  'progressbar',
  'meter',
];

/** Checks what shows of a program's active window, or of the element of a locator. Gives what is wrong. */
export async function audit(scope: Scope, { rules = RULES, timeout }: AuditOptions = {}): Promise<Finding[]> {
  if (!(scope?.query instanceof Query))
    throw new MullionError('invalid-argument', 'Audit a program, a desktop or a locator.');
  if (!Array.isArray(rules) || rules.some((rule) => !RULES.includes(rule))) {
    throw new MullionError('invalid-argument', `The rules of an audit are a list of: ${RULES.join(', ')}.`);
  }
  const { query } = scope;
  const { driver } = query;
  const findings = await new Attempts(driver, { timeout }).until(`${query} to show`, async (root) => {
    const found = query.one(root);
    const elements = showing(found === root ? frontOf(root) : found);
    const usesKeys = rules.includes('keyboard-trap') || rules.includes('unreachable');
    return [
      ...elements.filter(lacksName).map((element) => finding('missing-name', element, 'has no name. Give it a label.')),
      ...(rules.includes('small-target') ? await findSmallTargets(driver, elements) : []),
      ...(rules.includes('low-contrast') ? await steadyContrast(elements) : []),
      ...(usesKeys ? await findKeyboardFaults(driver, root, elements, showing(frontOf(root))) : []),
    ];
  });
  return findings.filter(({ rule }) => rules.includes(rule));

  /** A window is described before it is painted, and may fade in. */
  async function steadyContrast(elements: readonly Element[]): Promise<Finding[]> {
    const first = await findLowContrast(driver, elements);
    if (first.length === 0) return first;
    await driver.pause(500);
    const second = await findLowContrast(driver, elements);
    return JSON.stringify(first) === JSON.stringify(second) ? second : notYet('its colours keep changing.');
  }
}

function frontOf(root: Element): Element {
  const active = root.children.find(({ description, hidden }) => description.active && !hidden);
  return modalIn(root) ?? active ?? notYet('none of its windows is active.');
}

function showing(top: Element): Element[] {
  return [top, ...inside(top)].filter(({ hidden }) => !hidden);
}

function lacksName(element: Element): boolean {
  const { role } = element.description;
  if (element.name.trim()) return false;
  // An icon is spoken for by its control, and a row by what is in it.
  if (role === 'img') return !around(element).some(isControl) && !element.help;
  if (role === 'option' || role === 'treeitem') return !inside(element).some(({ name }) => name.trim());
  return isControl(element) || NEED_NAMES.includes(role);
}
