import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { expect, onTestFinished, test } from 'vitest';
import * as mullion from '../../src/index.js';
import {
  audit,
  auditReport,
  type AuditReport,
  auditToHtml,
  auditToJUnit,
  driveApp,
  matchers,
} from '../../src/testing/index.js';
import { inkIn } from '../../src/testing/audit/ink.js';
import { finding } from '../../src/testing/audit/finding.js';
import { Screenshot } from '../../src/testing/screenshot.js';
import { mullionError } from '../support.js';

expect.extend(matchers);

const { button, column, label, scrollView, signal, virtualList } = mullion;
const NOW = { timeout: 0 };
const pale = (text: string) => label({ text, style: { color: '#bbb' } });

async function open(content: mullion.View) {
  const app = await mullion.createApp({ id: 'org.example.Test', name: 'Test', backend: 'headless' });
  await app.openWindow({ title: 'Test', width: 300, height: 300, content });
  const ui = await driveApp(app);
  onTestFinished(() => ui.close());
  return ui;
}

function rows(count: number, paleRow: number) {
  const items = Array.from({ length: count }, (_, index) => index);
  const render = (item) =>
    label({ text: () => `Row ${item.value}`, style: () => (item.value === paleRow ? { color: '#bbb' } : {}) });
  return virtualList({ label: 'Rows', items, render, width: 'fill', height: 'fill' });
}

test('an audit that checks nothing fails, with "not" too', async () => {
  const ui = await open(column({}, []));
  const nothing = mullionError('timeout', /the audit checked nothing/);
  await expect(audit(ui, NOW)).rejects.toThrow(nothing);
  await expect(expect(ui).toPassAudit(NOW)).rejects.toThrow(nothing);
  await expect(expect(ui).not.toPassAudit(NOW)).rejects.toThrow(nothing);
  await expect(audit(ui, { rules: [] })).rejects.toThrow(mullionError('invalid-argument', /rules/));
});

test('it fails when the chosen rules have nothing to check', async () => {
  const ui = await open(label({ text: 'Only words' }));
  await expect(audit(ui, { rules: ['small-target'], ...NOW })).rejects.toThrow('no content for: small-target');
  expect((await auditReport(ui, { rules: ['low-contrast'] })).checked).toEqual({
    elements: 1,
    rules: { 'low-contrast': 1 },
  });
});

test('what is scrolled away is checked, wherever the view is, and the view and the focus go back', async () => {
  const gap = () => column({ height: 600 }, []);
  const inner = scrollView({ height: 100, width: 'fill' }, column({}, [gap(), pale('In a box')]));
  const buttons = [button({ label: 'First' }), button({ label: 'Last' })];
  const content = column({}, [pale('Top'), buttons[0], gap(), inner, gap(), buttons[1], pale('End')]);
  const ui = await open(scrollView({ width: 'fill', height: 'fill' }, content));
  const first = await auditReport(ui);
  expect(first.findings.map(({ name }) => name)).toEqual(['Top', 'In a box', 'End']);
  expect(first.checked.rules).toMatchObject({ 'low-contrast': 5, 'small-target': 2, unreachable: 2 });
  expect(first.unchecked).toEqual([]);

  await ui.getByRole('button', { name: 'First' }).focus();
  await ui.pointer.move(150, 150);
  await ui.pointer.wheel(0, 3);
  await ui.advance(1000);
  const before = await ui.snapshot();
  expect(await auditReport(ui)).toEqual(first);
  expect(await ui.snapshot()).toBe(before);
  await expect(ui.getByRole('button', { name: 'First' })).toBeFocused();
});

test('a virtual list is gone through, and of a huge one what is in sight', async () => {
  const rules = ['low-contrast'] as const;
  const small = await auditReport(await open(rows(60, 55)), { rules });
  expect(small.findings).toMatchObject([{ name: 'Row 55' }]);
  expect(small.checked.rules).toEqual({ 'low-contrast': 60 });

  const huge = await auditReport(await open(rows(100_000, 12)), { rules });
  expect(huge.findings).toMatchObject([{ name: 'Row 12' }]);
  expect(huge.unchecked).toContainEqual(expect.objectContaining({ reason: 'too-many', name: 'Rows' }));
});

test('Tab is not typed into an editor', async () => {
  const changes: string[] = [];
  const editor = mullion.textField({
    label: 'Source',
    multiline: true,
    value: signal('text'),
    onChange: (text) => changes.push(text),
  });
  const ui = await open(column({}, [editor, button({ label: 'Run' })]));
  expect(await auditReport(ui, { rules: ['keyboard-trap', 'unreachable'] })).toMatchObject({
    findings: [],
    unchecked: [],
  });
  expect(changes).toEqual([]);
});

test('a finding has no password, even if the program tells it', () => {
  const description = { role: 'textbox', text: { content: 'hunter2', editable: true, password: true } };
  const { message } = finding('missing-name', { description, name: '', children: [] } as never, 'has no name.');
  expect(message).toBe('textbox [password]: "" has no name.');
});

test('on a gradient, the commonest colour is not taken for the background', () => {
  const width = 100;
  // A grey border, then a pale gradient, then one black stroke.
  const greys = Array.from({ length: width }, (_, x) => (x < 10 ? 110 : x === 99 ? 0 : 255 - (x >> 1)));
  const bytes = Uint8Array.from(greys.flatMap((grey) => [grey, grey, grey]));
  expect(inkIn(new Screenshot({ width, height: 1, bytes, format: 'RGB' })).ratio).toBeGreaterThan(12);
});

const HOSTILE = '<b a="1">&amp;]]>\'\u0000\u001b\uD800\uFFFF😀';
const AS_TEXT = '<b a="1">&amp;]]>\'\\u0000\\u001b\\ud800\\uffff😀';
const REPORT: AuditReport = {
  subject: HOSTILE,
  findings: [{ rule: 'unreachable', role: 'button', name: HOSTILE, message: HOSTILE }],
  checked: { elements: 2, rules: { 'missing-name': 2, 'low-contrast': 0, unreachable: 1 } },
  unchecked: [{ rule: 'low-contrast', reason: 'covered', role: 'label', name: HOSTILE, message: HOSTILE }],
};

test('JUnit XML has a test for each rule, with its criterion, and text stays text', () => {
  const xml = auditToJUnit([REPORT, REPORT]);
  expect(XMLValidator.validate(xml)).toBe(true);
  const parser = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: '', htmlEntities: true });
  const { testsuites } = parser.parse(xml);
  expect(testsuites).toMatchObject({ tests: '6', failures: '2', skipped: '2' });
  expect(testsuites.testsuite[0].name).toBe(AS_TEXT);
  const [names, contrast, reach] = testsuites.testsuite[0].testcase;
  expect(names).not.toHaveProperty('failure');
  expect(contrast).toHaveProperty('skipped');
  expect(contrast['system-out']).toContain(`Not checked: ${AS_TEXT}`);
  expect(reach).toMatchObject({ name: 'unreachable (WCAG 2.1.1)', failure: { '#text': AS_TEXT } });
});

test('the HTML has the criteria, and no markup of the program', () => {
  const html = auditToHtml(REPORT);
  expect(html).toContain('2.1.1 Keyboard, level A');
  expect(html).not.toMatch(/<b |\p{Cs}|[^\P{Cc}\n]/u);
  expect(() => auditToHtml(REPORT.findings as never)).toThrow(mullionError('invalid-argument', /auditReport/));
});
