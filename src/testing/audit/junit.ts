import { escape, listOf, rulesOf } from './markup.js';
import { type AuditReport, countOf } from './report.js';
import { type AuditRule, describeCriterion, WCAG_CRITERIA } from './rules.js';

type Outcome = 'passed' | 'failed' | 'skipped';

/** JUnit XML with a suite for each report and a test for each rule. A rule that checked no element is skipped. */
export function auditToJUnit(reports: AuditReport | readonly AuditReport[]): string {
  const all = listOf(reports);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="Accessibility audit" ${countsOf(all)}>`,
    ...all.flatMap((report) => [
      `  <testsuite name="${escape(report.subject)}" ${countsOf([report])}>`,
      ...rulesOf(report).flatMap((rule) => testOf(report, rule)),
      '  </testsuite>',
    ]),
    '</testsuites>',
    '',
  ].join('\n');
}

function countsOf(reports: readonly AuditReport[]): string {
  const outcomes = reports.flatMap((report) => rulesOf(report).map((rule) => outcomeOf(report, rule)));
  const count = (outcome: Outcome): number => outcomes.filter((each) => each === outcome).length;
  return `tests="${outcomes.length}" failures="${count('failed')}" errors="0" skipped="${count('skipped')}"`;
}

function outcomeOf({ findings, checked }: AuditReport, rule: AuditRule): Outcome {
  if (findings.some((finding) => finding.rule === rule)) return 'failed';
  return checked.rules[rule] ? 'passed' : 'skipped';
}

function testOf(report: AuditReport, rule: AuditRule): string[] {
  const criteria = WCAG_CRITERIA[rule];
  const name = `${rule} (WCAG ${criteria.map(({ number }) => number).join(', ')})`;
  const found = report.findings.filter((each) => each.rule === rule).map(({ message }) => escape(message));
  const output = [
    ...criteria.map((criterion) => `WCAG ${describeCriterion(criterion)}: ${criterion.url}`),
    `Checked ${countOf(report.checked.rules[rule] ?? 0, 'element')}.`,
    ...report.unchecked.filter((each) => each.rule === rule).map(({ message }) => `Not checked: ${message}`),
  ];
  const results: Record<Outcome, string[]> = {
    passed: [],
    failed: [
      `      <failure type="${rule}" message="${countOf(found.length, 'finding')}">${found.join('\n')}</failure>`,
    ],
    skipped: ['      <skipped message="No element was checked."/>'],
  };
  return [
    `    <testcase classname="${escape(report.subject)}" name="${name}">`,
    ...results[outcomeOf(report, rule)],
    `      <system-out>${output.map(escape).join('\n')}</system-out>`,
    '    </testcase>',
  ];
}
