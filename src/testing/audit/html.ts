import { escape, listOf, rulesOf } from './markup.js';
import { type AuditReport, countOf, summarize } from './report.js';
import { type AuditRule, describeCriterion, WCAG_CRITERIA } from './rules.js';

const STYLE = `
:root { color-scheme: light dark; --page: #fff; --text: #1c1c1f; --line: #c9c9d0; --link: #0b57b0; --bad: #b3261e; --good: #17692f; }
@media (prefers-color-scheme: dark) {
  :root { --page: #1b1b1e; --text: #ececf0; --line: #4a4a52; --link: #8dbcff; --bad: #ff9d94; --good: #7fd898; }
}
body { max-width: 60rem; margin: 0 auto; padding: 1rem 1.5rem 3rem; font: 1rem/1.5 system-ui, sans-serif; color: var(--text); background: var(--page); }
h2, li { overflow-wrap: anywhere; }
h2 { margin-top: 2rem; }
h3 { margin: 1.75rem 0 0.5rem; }
li { margin: 0.25rem 0; }
a { display: inline-block; min-height: 24px; color: var(--link); }
table { width: 100%; border-collapse: collapse; }
th, td { padding: 0.4rem 1rem 0.4rem 0; border-bottom: 1px solid var(--line); text-align: start; vertical-align: top; }
.number { text-align: end; font-variant-numeric: tabular-nums; }
.bad { color: var(--bad); font-weight: bold; }
.good { color: var(--good); }`;

/** One HTML page that needs no other file, runs no script, and follows the reader's light or dark preference. */
export function auditToHtml(reports: AuditReport | readonly AuditReport[]): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Accessibility audit</title>
<style>${STYLE}
</style>
<main>
<h1>Accessibility audit</h1>
<p>Each rule tests a part of its WCAG 2.2 criteria. A pass does not show that they are met.</p>
${listOf(reports).map(sectionOf).join('\n')}
</main>
</html>
`;
}

function sectionOf(report: AuditReport): string {
  const rules = rulesOf(report);
  const lists = (heading: string, items: AuditReport['findings']): string[] =>
    rules.flatMap((rule) => {
      const lines = items.filter((each) => each.rule === rule).map(({ message }) => `<li>${escape(message)}</li>`);
      return lines.length > 0 ? [`<h3>${heading}: ${rule}</h3>`, '<ul>', ...lines, '</ul>'] : [];
    });
  return [
    `<h2>${escape(report.subject)}</h2>`,
    `<p>${escape(summarize(report))}</p>`,
    '<table>',
    '<tr><th scope="col">Rule</th><th scope="col">Result</th><th scope="col" class="number">Checked</th>',
    '<th scope="col" class="number">Not checked</th><th scope="col">WCAG 2.2</th></tr>',
    ...rules.map((rule) => rowOf(report, rule)),
    '</table>',
    ...lists('Findings', report.findings),
    ...lists('Not checked', report.unchecked),
  ].join('\n');
}

function rowOf({ findings, checked, unchecked }: AuditReport, rule: AuditRule): string {
  const judged = Number(checked.rules[rule]);
  const skipped = unchecked.filter((each) => each.rule === rule).length;
  const links = WCAG_CRITERIA[rule].map((each) => `<a href="${each.url}">${describeCriterion(each)}</a>`);
  return [
    `<tr><th scope="row">${rule}</th>`,
    resultOf(findings.filter((each) => each.rule === rule).length, judged),
    `<td class="number">${judged}</td><td class="number">${skipped}</td>`,
    `<td>${links.join('<br>')}</td></tr>`,
  ].join('');
}

function resultOf(found: number, judged: number): string {
  if (found > 0) return `<td class="bad">${countOf(found, 'finding')}</td>`;
  return judged > 0 ? '<td class="good">Passed</td>' : '<td>Nothing checked</td>';
}
