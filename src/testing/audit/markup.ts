/** Puts another program's text into XML or HTML, where it stays text. */
import { MullionError } from '../../../core/errors.js';
import type { AuditReport } from './report.js';
import { type AuditRule, RULES } from './rules.js';

/** XML cannot hold the first three at all. The last would turn round the text that follows. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\uFFFE\uFFFF\u202A-\u202E\u2066-\u2069]/gu;

export function escape(text: string): string {
  const visible = text.replace(UNPRINTABLE, (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return visible.replace(/[&<>"']/g, (each) => `&#${each.charCodeAt(0)};`);
}

export function listOf(given: AuditReport | readonly AuditReport[]): readonly AuditReport[] {
  const reports: readonly AuditReport[] = Array.isArray(given) ? given : [given];
  const isReport = (each: AuditReport): boolean =>
    Array.isArray(each?.findings) && Array.isArray(each.unchecked) && each.checked?.rules !== undefined;
  if (reports.length > 0 && reports.every(isReport)) return reports;
  throw new MullionError('invalid-argument', 'Pass what auditReport() gives, or a list of such reports.');
}

export function rulesOf({ checked }: AuditReport): AuditRule[] {
  return RULES.filter((rule) => rule in checked.rules);
}
