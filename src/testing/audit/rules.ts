export const RULES = ['missing-name', 'low-contrast', 'small-target', 'keyboard-trap', 'unreachable'] as const;

/** One kind of barrier that an audit looks for. */
export type AuditRule = (typeof RULES)[number];

/** A success criterion of WCAG 2.2. */
export interface WcagCriterion {
  /** Such as `1.4.3`. */
  readonly number: string;
  readonly title: string;
  readonly level: 'A' | 'AA';
  readonly url: string;
}

/** The criteria that each rule tests a part of. */
export const WCAG_CRITERIA: Readonly<Record<AuditRule, readonly WcagCriterion[]>> = {
  'missing-name': [
    criterion('4.1.2', 'Name, Role, Value', 'A', 'name-role-value'),
    criterion('1.1.1', 'Non-text Content', 'A', 'non-text-content'),
  ],
  'low-contrast': [
    criterion('1.4.3', 'Contrast (Minimum)', 'AA', 'contrast-minimum'),
    criterion('1.4.11', 'Non-text Contrast', 'AA', 'non-text-contrast'),
  ],
  'small-target': [criterion('2.5.8', 'Target Size (Minimum)', 'AA', 'target-size-minimum')],
  'keyboard-trap': [criterion('2.1.2', 'No Keyboard Trap', 'A', 'no-keyboard-trap')],
  unreachable: [criterion('2.1.1', 'Keyboard', 'A', 'keyboard')],
};

export function describeCriterion({ number, title, level }: WcagCriterion): string {
  return `${number} ${title}, level ${level}`;
}

function criterion(number: string, title: string, level: WcagCriterion['level'], anchor: string): WcagCriterion {
  return { number, title, level, url: `https://www.w3.org/TR/WCAG22/#${anchor}` };
}
