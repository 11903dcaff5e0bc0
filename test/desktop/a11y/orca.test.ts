import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { Description } from '../../../a11y/index.js';
import { type Desktop, matchers, startDesktop } from '../../../src/testing/index.js';
import { createVirtual } from '../../a11y/collections.js';
import type { Control } from '../../a11y/form.js';
import { byRelease, plain, type Speech, worded } from '../wording.js';
import { openForm } from './open-form.js';

expect.extend(matchers);

/** Each key, and what Orca says for it. It says the same for this form in GTK 3. */
const FORM: [key: string, ...speech: Speech[]][] = [
  ['A', { 43: [/^A$/], 51: [/^a$/] }],
  ['d', /^d$/],
  ['a', /^a$/],
  ['Backspace', /^a$/],
  ['ArrowLeft', /^d$/],
  ['Tab', 'Password password text'],
  ['q', '•'],
  ['Z', '•'],
  ['Tab', 'Subscribe check box not checked'],
  ['Space', /^checked/],
  ['Tab', { 43: ['Free', 'selected radio button'], 47: ['Free selected radio button'] }],
  ['ArrowDown', { 43: ['Pro', 'selected radio button'], 47: ['Pro selected radio button'] }],
  ['Tab', 'Volume horizontal slider 50'],
  ['ArrowRight', /^51$/],
  ['Tab', { 43: ['Country combo box', 'Chile'], 47: ['Country combo box Chile'] }],
  ['ArrowDown', 'Japan'],
  ['Tab', 'Notes text'],
  ['Tab', 'Submit push button'],
  ['Tab', 'Name text', 'Ad selected'],
];

describe.each(['x11', 'wayland'] as const)('Orca on %s', (display) => {
  let desktop: Desktop;
  beforeAll(async () => {
    desktop = await startDesktop({ display });
    await desktop.startOrca({ settings: { enablePositionSpeaking: true } });
  });
  afterAll(() => desktop?.close());

  async function open() {
    const opened = await openForm(desktop);
    const { form } = opened;
    await expect(desktop.orca).toHaveSpoken('Name text', { timeout: 30_000 });
    /** Replaces all that the window holds, and with it the control that has the focus. */
    const show = (content: Control, focus = content) => {
      form.window.set({ children: [content] });
      form.focus(focus);
    };
    const label = (name: string) => form.node({ role: 'label', name, text: { content: name } });
    const hear = (...speech: Speech[]) =>
      expect(desktop.orca).toHaveSpoken(worded(desktop.orca, ...speech), { timeout: 30_000 });
    return { ...opened, node: form.node, show, label, hear };
  }

  test('reads the form as it is filled in, and never the password', async () => {
    const { form, hear } = await open();
    expect(plain(desktop.orca.transcript)).toContain(
      byRelease(desktop.orca, { 43: 'Sign-up form frame', 49: 'Sign-up form' }),
    );
    for (const [key, ...speech] of FORM) {
      await desktop.keyboard.press(key);
      await hear(...speech);
    }
    expect(form.password.description.text!.content).toBe('qZ');
    await expect(desktop.orca).not.toHaveSpoken(/^[qZ]+$/i);
    expect(plain(await desktop.orca.perform('where-am-i'))).toEqual(['Name text', 'Ad selected']);
    expect(await desktop.orca.perform('review-next-line')).toEqual([expect.stringMatching(/Password|••/)]);
    expect(form.name.description.text!.content).toBe('Ad');
  });

  test('says announcements and live regions once each', async () => {
    const { accessibility, form, node, label, hear } = await open();
    const start = desktop.orca.transcript.length;
    const [count, log] = [label('No results'), node({ role: 'log', children: [label('Joined')] })];
    const add = (child: Control, to = form.window) => to.set({ children: [...to.description.children!, child] });
    [node({ role: 'status', children: [count] }), log].forEach((region) => add(region));
    const steps: [string, () => void][] = [
      ['Saved.', () => accessibility.announce('Saved')],
      ['Saved.', () => accessibility.announce('Saved')],
      ['3 results.', () => count.set({ name: '3 results', text: { content: '3 results' } })],
      ['Hello.', () => add(label('Hello'), log)],
      ['Disk full.', () => add(node({ role: 'alert', children: [label('Disk full')] }))],
      ['Done.', () => accessibility.announce('Done')],
    ];
    for (const [speech, step] of steps) {
      step();
      await hear(speech);
    }
    expect(plain(desktop.orca.transcript.slice(start))).toEqual(plain(steps.map(([speech]) => speech)));
  });

  test('reads dialogs, menus, trees and invalid fields', async () => {
    const { node, show, label, hear } = await open();
    const control = (description: Description) => node({ focusable: true, ...description });
    for (const role of ['dialog', 'alertdialog'] as const) {
      const button = control({ role: 'button', name: 'Delete' });
      show(
        node({ role, name: 'Delete file?', modal: true, children: [label('This cannot be undone.'), button] }),
        button,
      );
      await hear('Delete file?');
      await hear('Delete push button');
      expect(desktop.orca.transcript.slice(-3).join(' ')).toContain('This cannot be undone.');
    }
    const save = control({ role: 'menuitem', name: 'Save', shortcut: 'Control+S' });
    show(node({ role: 'menu', name: 'File', children: [save] }), save);
    await hear({ 43: ['Save Ctrl+S'], 47: [/^Save\.$/, 'Ctrl+S'] });
    const leaf = node({ role: 'treeitem', name: 'Leaf' });
    const branch = node({ role: 'treeitem', name: 'Branch', expanded: true, children: [leaf] });
    show(control({ role: 'tree', name: 'Outline', children: [branch], activeDescendant: leaf }));
    await hear('Leaf', 'tree level 2');
    const text = { content: '', editable: true, selection: { anchor: 0, caret: 0 } };
    show(control({ role: 'textbox', name: 'Mail', text, required: true, invalid: true, errorMessage: 'Needs an @' }));
    await hear(/Mail entry.*required/, 'invalid entry', 'Needs an @');
  });

  test('reads virtual lists and tables at their true size', async () => {
    const { form, show, hear } = await open();
    show(createVirtual(form, 'listbox', 40).collection);
    await hear('Files List with 40 items', 'file 1', '1 of 40');
    await desktop.keyboard.press('End');
    await hear('file 40', '40 of 40');

    const { collection, itemsMade } = createVirtual(form, 'grid', 1_000_000);
    show(collection);
    const size = 'table with 1000000 rows 2 columns';
    await hear({ 43: [size, 'file 1', '0 kB'], 47: ['file 1', '0 kB', size], 50: [size, 'file 1'] });
    await desktop.keyboard.press('ArrowDown');
    await hear('file 2', '2 kB');
    collection.set({ activeDescendant: collection.description.activeDescendant!.describe().children![1] });
    await hear('Size column header 2 kB');
    expect(await desktop.orca.perform('review-line')).toEqual(['file 2 2 kB']);
    await desktop.keyboard.press('End');
    await hear('file 1000000');
    const place = plain(await desktop.orca.perform('where-am-i')).join(' ');
    expect(place).toContain('column 1 of 2 row 1000000 of 1000000');
    expect(itemsMade()).toBeLessThan(1000);
  });
});
