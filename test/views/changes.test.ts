import { expect, test } from 'vitest';
import {
  button,
  choiceButtons,
  column,
  computed,
  dataTable,
  flyout,
  label,
  menuButton,
  signal,
  slider,
  splitPane,
  tabs,
  textField,
  tree,
} from '../../src/index.js';
import { appearance, show } from './harness.js';

const SIZE = { width: 600, height: 320 };
const FAMILY = { A: ['A1', 'A2'], B: ['B1'] };
const family = (props) => tree({ label: 'Files', items: ['A', 'B', 'C'], children: (item) => FAMILY[item], ...props });

test.each([
  [
    'tab',
    (icon) =>
      tabs({
        label: 'Pages',
        tabs: () => [{ id: 'a', label: 'A', icon: icon.value, content: () => label({ text: 'A' }) }],
      }),
  ],
  ['radio', (icon) => choiceButtons({ label: 'Size', options: () => [{ value: 'a', label: 'A', icon: icon.value }] })],
])('a %s gains and loses its icon', async (role, make) => {
  const icon = signal(undefined);
  const ui = await show(make(icon), SIZE);
  const width = () => ui.find(role).bounds().width;
  const plain = width();
  icon.value = 'star';
  expect(width()).toBeGreaterThan(plain);
  icon.value = undefined;
  expect(width()).toBe(plain);
});

test('a menu closes when its button is disabled', async () => {
  const disabled = signal(false);
  const menu = menuButton({ label: 'More', disabled, items: [{ label: 'Print' }] });
  const ui = await show(column({}, [button({ label: 'First' }), menu, button({ label: 'Next' })]), SIZE);
  ui.press('Tab', 'Enter');
  expect(ui.popups()).toHaveLength(1);
  disabled.value = true;
  expect([ui.focused(), ui.popups().length]).toEqual(['button Next', 0]);
});

test('a press outside the whole flyout closes its sidebar too', async () => {
  const [value, field] = [signal(true), textField({ label: 'Find' })];
  const sidebar = button({ label: 'Inbox' });
  const ui = await show(
    column({}, [field, flyout({ label: 'Folders', sidebar, value, height: 200 }, label({ text: 'Mail' }))]),
    SIZE,
  );
  ui.click(sidebar);
  expect(value.value).toBe(true);
  ui.click(ui.find('textbox'));
  expect(value.value).toBe(false);
  ui.click(ui.find('textbox'));
  expect(ui.focused()).toBe('textbox Find');
});

test('a sidebar and the indent of a tree grow with the text', async () => {
  const [look, rows] = [appearance(), {}];
  const render = ({ value }) => (rows[value] = label({ text: value }));
  const sidebar = family({ expanded: ['A'], render, width: 'fill' });
  const content = flyout({ label: 'Folders', sidebar, docked: true }, label({ text: 'Mail' }));
  await show(content, { ...SIZE, app: { services: { appearance: look } } });
  look.textScale.value = 2;
  expect(sidebar.bounds.width).toBe(480);
  expect([rows.A1.bounds.x - rows.A.bounds.x, rows.C.bounds.x - rows.A.bounds.x]).toEqual([40, 0]);
});

test('closing a branch by pointer takes the keyboard from inside it to the branch', async () => {
  const ui = await show(family({ expanded: ['A'] }), SIZE);
  ui.click(ui.find('treeitem', 'A2'));
  const { x, y } = ui.find('treeitem', 'A').bounds();
  ui.click({ x: x + 12, y: y + 12 });
  expect([ui.names('treeitem'), ui.focused()]).toEqual([['A', 'B', 'C'], 'treeitem A']);
});

test('a plain sort is where a table starts, and one that cannot be written is refused', async () => {
  const props = { label: 'Letters', items: ['a', 'b'], columns: [{ label: 'Letter', text: String }] };
  const sort = { column: 'Letter', direction: 'descending' };
  const ui = await show(dataTable({ ...props, sort }), SIZE);
  expect(ui.names('gridcell')).toEqual(['b', 'a']);
  ui.click(ui.find('columnheader'));
  expect(ui.names('gridcell')).toEqual(['a', 'b']);
  expect(() => dataTable({ ...props, sort: computed(() => sort) })).toThrow(/writable signal/);
});

test('a slider shows its value as the locale writes it', async () => {
  const picture = async (format) => {
    const view = slider({ label: 'Level', value: 0.5, max: 1, step: 0.1, showValue: true, format });
    const { window } = await show(view, { width: 240, height: 60, app: { locale: 'de-DE' } });
    return Buffer.from(window.screenshot()).toString('base64');
  };
  expect(await picture(undefined)).toBe(await picture((value) => String(value).replace('.', ',')));
});

test("a split pane's handle leaves Alt+Left to others", async () => {
  const value = signal(0.5);
  const ui = await show(splitPane({ label: 'Split', value }, [label({ text: 'A' }), label({ text: 'B' })]), SIZE);
  ui.press('Alt+ArrowLeft');
  expect(value.value).toBe(0.5);
  ui.press('ArrowLeft');
  expect(value.value).toBeLessThan(0.5);
});
