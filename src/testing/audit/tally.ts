import { around, type Element, inside } from '../locators/driver.js';
import { finding, identify } from './finding.js';
import { isCollection, isContent } from './kinds.js';
import { type AuditReport, EXPLANATIONS, type UncheckedReason } from './report.js';
import type { AuditRule } from './rules.js';

interface Verdict {
  readonly element: Element;
  readonly problem?: string;
  readonly reason?: UncheckedReason;
}

const ORDER: readonly AuditRule[] = ['missing-name', 'small-target', 'low-contrast', 'keyboard-trap', 'unreachable'];

/** Keeps one verdict for each element and rule, however often the element comes into sight. */
export class Tally {
  readonly #verdicts: ReadonlyMap<AuditRule, Map<string, Verdict>>;
  readonly #places: ReadonlyMap<string, number>;

  constructor(root: Element, rules: readonly AuditRule[]) {
    this.#verdicts = new Map(ORDER.filter((rule) => rules.includes(rule)).map((rule) => [rule, new Map()]));
    this.#places = new Map(inside(root).map(({ id }, index) => [id, index]));
  }

  get rules(): AuditRule[] {
    return [...this.#verdicts.keys()];
  }

  /** Whether a rule has judged more than a window and its title bar. */
  get hasContent(): boolean {
    return this.#all().some(({ element, reason }) => !reason && isContent(element));
  }

  wants(rule: AuditRule): boolean {
    return this.#verdicts.has(rule);
  }

  isJudged(rule: AuditRule, element: Element): boolean {
    const verdict = this.#verdicts.get(rule)?.get(keyOf(element));
    return verdict !== undefined && !verdict.reason;
  }

  /** With no problem, it passes. A problem stays. */
  judge(rule: AuditRule, element: Element, problem?: string): void {
    const verdicts = this.#verdicts.get(rule);
    if (!verdicts?.get(keyOf(element))?.problem) verdicts?.set(keyOf(element), { element, problem });
  }

  /** It holds unless the element is judged, before or after. */
  skip(rule: AuditRule, element: Element, reason: UncheckedReason): void {
    const verdicts = this.#verdicts.get(rule);
    const saysLess = reason === 'out-of-sight' && verdicts?.has(keyOf(element));
    if (!this.isJudged(rule, element) && !saysLess) verdicts?.set(keyOf(element), { element, reason });
  }

  /** For what a container holds and no rule has seen. The container itself may be judged. */
  skipInside(container: Element, reason: UncheckedReason): void {
    for (const verdicts of this.#verdicts.values()) {
      verdicts.set(`inside ${container.id}`, { element: container, reason });
    }
  }

  report(subject: string): AuditReport {
    const report: Pick<AuditReport, 'findings' | 'unchecked'> = { findings: [], unchecked: [] };
    const rules: Partial<Record<AuditRule, number>> = {};
    for (const [rule, verdicts] of this.#verdicts) {
      const sorted = [...verdicts.values()].sort((a, b) => this.#placeOf(a.element) - this.#placeOf(b.element));
      rules[rule] = sorted.filter(({ reason }) => !reason).length;
      for (const { element, problem, reason } of sorted) {
        if (problem) report.findings.push(finding(rule, element, problem));
        if (!reason) continue;
        const message = `${identify(element)} ${EXPLANATIONS[reason]}`;
        report.unchecked.push({ rule, reason, role: element.description.role, name: element.name, message });
      }
    }
    const judged = this.#all().filter(({ reason }) => !reason);
    const elements = new Set(judged.map(({ element }) => keyOf(element))).size;
    return { subject, findings: report.findings, checked: { elements, rules }, unchecked: report.unchecked };
  }

  #all(): Verdict[] {
    return [...this.#verdicts.values()].flatMap((verdicts) => [...verdicts.values()]);
  }

  /** Which items of a collection exist depends on where it is scrolled, so they stay in the order they were met. */
  #placeOf(element: Element): number {
    const chain = [element, ...around(element)];
    const collection = element.inPage ? undefined : chain.findLast(isCollection);
    const known = collection ?? chain.find(({ id }) => this.#places.has(id));
    return this.#places.get(known?.id ?? '') ?? this.#places.size;
  }
}

/** A list may use one object for one item after another. */
export function keyOf(element: Element): string {
  const isItem = !element.inPage && around(element).some(isCollection);
  return isItem ? `${element.id} ${element.name}` : element.id;
}
