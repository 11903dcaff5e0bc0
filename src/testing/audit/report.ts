import type { Role } from '../../../a11y/node.js';
import type { Finding } from './finding.js';
import type { AuditRule } from './rules.js';

/** What an audit found, what it checked, and what it could not. */
export interface AuditReport {
  /** What was audited, such as `window "Sign-up form"`. */
  readonly subject: string;
  readonly findings: Finding[];
  readonly checked: Checked;
  readonly unchecked: Unchecked[];
}

/** How many elements an audit judged, those with a finding included. */
export interface Checked {
  /** By any rule. */
  readonly elements: number;
  /** For each rule that was asked for. */
  readonly rules: Readonly<Partial<Record<AuditRule, number>>>;
}

/** Why an audit could not judge an element. */
export type UncheckedReason =
  | 'out-of-sight'
  | 'covered'
  | 'not-drawn'
  | 'no-place'
  | 'changing'
  | 'too-many'
  | 'beyond-trap'
  | 'editor'
  | 'arrow-keys';

/** One element that one rule could not judge. It has neither passed nor failed. */
export interface Unchecked {
  readonly rule: AuditRule;
  readonly reason: UncheckedReason;
  readonly role: Role;
  readonly name: string;
  /** Which element it is, and the reason in words. */
  readonly message: string;
}

export const EXPLANATIONS: Readonly<Record<UncheckedReason, string>> = {
  'out-of-sight': 'never came into sight, or not all that it holds.',
  covered: 'is covered by something else.',
  'not-drawn': 'has text that is not drawn where the page says.',
  'no-place': 'is not measured, since the program does not tell its place well enough.',
  changing: 'keeps changing its colours.',
  'too-many': 'is past the limit of what an audit goes through, or holds more than that.',
  'beyond-trap': 'lies beyond a keyboard trap.',
  editor: 'is an editor, or lies beyond one. Tab is not pressed there, since it might be typed.',
  'arrow-keys': 'is no Tab stop, but arrow keys may lead to it from its group.',
};

export function summarize({ findings, checked, unchecked }: AuditReport): string {
  const found = `${countOf(findings.length, 'finding')} in ${countOf(checked.elements, 'element')}.`;
  return unchecked.length > 0 ? `${found} ${countOf(unchecked.length, 'check')} could not be made.` : found;
}

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
