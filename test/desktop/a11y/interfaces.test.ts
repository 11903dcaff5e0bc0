import { afterAll, beforeAll, expect, test } from 'vitest';
import { ROLE_NUMBERS, STATE_NUMBERS } from '../../../a11y/atspi/vocabulary.js';
import { type Desktop, startDesktop } from '../../../src/testing/index.js';
import { createVirtual } from '../../a11y/collections.js';
import type { Control, Form } from '../../a11y/form.js';
import { setEnabled, startClient } from './client.js';
import { describeForm } from './open-form.js';

let desktop: Desktop;
beforeAll(async () => {
  desktop = await startDesktop({ windowManager: false });
  await setEnabled(desktop, true);
});
afterAll(() => desktop?.close());

/** Serves the form, or the controls that `build` gives in its place. */
async function serve(build?: (form: Form) => Control[]) {
  const described = describeForm(desktop.env);
  const { form } = described;
  if (build) form.window.set({ children: build(form) });
  form.setActive(true);
  return { ...described, ask: await startClient(desktop) };
}

test('role and state numbers are those of the installed at-spi2-core', async () => {
  const { ask } = await serve();
  const constants = Object.keys(ROLE_NUMBERS).map((name) => `Atspi.Role.${name.toUpperCase().replaceAll(' ', '_')}`);
  // Newer releases call a push button a button, and keep the old constant only in C.
  const numbers = constants.map((name) => name.replace(/.*PUSH_BUTTON/, 'pyatspi.ROLE_PUSH_BUTTON'));
  expect(await ask(`[int(role) for role in [${numbers}]]`)).toEqual(Object.values(ROLE_NUMBERS));
  expect(await ask(`[Atspi.StateType(n).value_nick for n in [${Object.values(STATE_NUMBERS)}]]`)).toEqual(
    Object.keys(STATE_NUMBERS),
  );
});

test('the form is read and operated', async () => {
  const { ask, form } = await serve();
  expect(await ask('[each.getRoleName() for each in app()[0]]')).toEqual([
    'label',
    'text',
    'password text',
    'check box',
    'panel',
    'slider',
    'combo box',
    'text',
    expect.stringMatching(/^(push )?button$/),
  ]);
  expect(await ask('states(find("Name"))')).toEqual(
    expect.arrayContaining(['editable', 'focused', 'showing', 'single-line']),
  );
  expect(await ask('relations(find("Name"))')).toEqual({ 'labelled-by': ['Name'] });
  expect(await ask('relations(find("Pro"))')).toEqual({ 'member-of': ['Pro', 'Free'] });
  expect(await ask('attributes(find("Pro"))')).toMatchObject({ posinset: '2', setsize: '2' });
  expect(await ask('find("Country").querySelection().getSelectedChild(0)')).toBe('Chile');

  await ask('find("Submit").queryAction().doAction(0)');
  await ask('find("Submit").queryComponent().grabFocus()');
  await ask('find("Volume").set_current_value(500)');
  await ask('find("Country").querySelection().selectChild(2)');
  await ask('find("Name").queryEditableText().setTextContents("Ada")');
  expect([form.submit, form.volume, form.options[2], form.name].flatMap((control) => control.requests)).toEqual([
    { type: 'activate' },
    { type: 'focus' },
    { type: 'set-value', value: 100 },
    { type: 'select', selected: true },
    { type: 'replace-text', range: { start: 0, end: 0 }, text: 'Ada' },
  ]);
  form.submit.set({ disabled: true });
  expect(await ask('find("Submit").queryAction().doAction(0)')).toBe(false);

  Object.assign(form.window, { scale: () => 2, screenPosition: () => ({ x: 100, y: 50 }) });
  expect(await ask('[find("Name").queryComponent().getExtents(type) for type in (0, 1)]')).toEqual([
    [220, 200, 400, 60],
    [20, 100, 400, 60],
  ]);
  expect(await ask('app()[0].queryComponent().getAccessibleAtPoint(30, 190, 1)')).toBe('Password');
});

test('states, relations and attributes say what the node does', async () => {
  const { ask } = await serve(({ node }) => {
    const [help, error] = ['For receipts', 'Needs an @'].map((name) => node({ role: 'label', name }));
    const text = { content: '', editable: true, placeholder: 'you@example.org' };
    const leaf = node({ role: 'treeitem', name: 'Leaf' });
    return [
      help,
      error,
      node({
        role: 'textbox',
        name: 'Mail',
        text,
        required: true,
        invalid: true,
        busy: true,
        describedBy: help,
        errorMessage: error,
        automationId: 'mail',
      }),
      node({ role: 'textbox', name: 'Fixed', text, readOnly: true }),
      node({ role: 'heading', name: 'Title', level: 2 }),
      node({ role: 'button', name: 'Save', shortcut: 'Control+Shift+S', mnemonic: 's' }),
      node({ role: 'dialog', name: 'Ask', modal: true }),
      node({ role: 'tree', children: [node({ role: 'treeitem', name: 'Branch', expanded: true, children: [leaf] })] }),
    ];
  });
  expect(await ask('states(find("Mail"))')).toEqual(expect.arrayContaining(['required', 'invalid-entry', 'busy']));
  expect(await ask('relations(find("Mail"))')).toEqual({
    'described-by': ['For receipts'],
    'error-message': ['Needs an @'],
  });
  expect(await ask('find("Mail").get_accessible_id(), attributes(find("Mail"))["placeholder-text"]')).toEqual([
    'mail',
    'you@example.org',
  ]);
  expect(
    await ask('"read-only" in states(find("Fixed")), find("Fixed").queryEditableText().setTextContents("x")'),
  ).toEqual([true, false]);
  expect(await ask('[attributes(find(name))["level"] for name in ("Title", "Branch", "Leaf")]')).toEqual([
    '2',
    '1',
    '2',
  ]);
  expect(await ask('find("Save").queryAction().getKeyBinding(0)')).toBe('<Alt>s;;<Control><Shift>s');
  expect(await ask('"modal" in states(find("Ask")), "expanded" in states(find("Branch"))')).toEqual([true, true]);
  expect(await ask('relations(find("Leaf"))')).toEqual({ 'node-child-of': ['Branch'] });
});

test('text is counted in code points, at every granularity', async () => {
  const { ask, form } = await serve();
  const content = '😀 one two. Three\nfour';
  const runs = [{ start: 3, end: 6, fontWeight: 700 }];
  form.notes.set({
    text: { content, editable: true, selection: { anchor: 3, caret: 6 }, runs, attributes: { color: '#ff0000' } },
  });
  form.notes.textGeometry = () => ({
    lineAt: (offset) => (offset < 12 ? { start: 0, end: 12 } : { start: 12, end: content.length }),
    boundsOf: ({ start, end }) => ({ x: start * 10, y: 0, width: (end - start) * 10, height: 20 }),
    offsetAt: ({ x }) => Math.floor(x / 10),
  });
  await ask('(text := find("Notes").queryText()) and None');
  expect(await ask('text.characterCount, text.caretOffset, text.getSelection(0), text.getText(2, 5)')).toEqual([
    21,
    5,
    [2, 5],
    'one',
  ]);
  expect(
    await ask('[text.getStringAtOffset(at, unit) for at, unit in ((0, 0), (3, 1), (3, 2), (12, 3), (3, 4))]'),
  ).toEqual([
    ['😀', 0, 1],
    ['one ', 2, 6],
    ['😀 one two. ', 0, 11],
    ['Three\nfour', 11, 21],
    ['😀 one two. Three\n', 0, 17],
  ]);
  expect(await ask('text.getTextBeforeOffset(7, 1), text.getTextAfterOffset(3, 1)')).toEqual([
    ['one ', 2, 6],
    ['two. ', 6, 11],
  ]);
  const [found, ...span] = await ask('text.getAttributeRun(3, True)');
  expect([found.sort(), span]).toEqual([
    ['fg-color:255,0,0', 'weight:700'],
    [2, 5],
  ]);
  expect(
    await ask('text.getCharacterExtents(2, 1), text.getRangeExtents(0, 2, 1), text.getOffsetAtPoint(45, 5, 1)'),
  ).toEqual([[30, 0, 10, 20], [0, 0, 30, 20], 3]);
  await ask(
    'text.setSelection(0, 1, 5), text.scrollSubstringTo(2, 5, 0), find("Notes").queryEditableText().deleteText(0, 1)',
  );
  expect(form.notes.requests).toEqual([
    { type: 'set-selection', anchor: 2, caret: 6 },
    { type: 'scroll-into-view', range: { start: 3, end: 6 } },
    { type: 'replace-text', range: { start: 0, end: 2 }, text: '' },
  ]);
  form.password.setText('hunter2');
  expect(await ask('find("Password").queryText().getText(0, -1)')).toBe('•••••••');
});

test('links, images and searches', async () => {
  const { ask } = await serve(({ node }) => {
    const link = node({ role: 'link', name: 'terms', url: 'https://example.org/terms', activatable: true });
    const text = { content: '😀 the terms', links: [{ start: 7, end: 12, node: link }] };
    const image = Object.assign(node({ role: 'img', name: 'A red barn' }), {
      rect: { x: 1, y: 2, width: 30, height: 40 },
    });
    const headings = ['One', 'Two', 'Three'].map((name) =>
      node({ role: 'heading', name, level: name === 'Two' ? 2 : 1 }),
    );
    return [node({ role: 'paragraph', name: 'Note', text, children: [link] }), image, ...headings];
  });
  await ask('(hypertext := find("Note").queryHypertext(), link := hypertext.getLink(0)) and None');
  expect(await ask('hypertext.getNLinks(), hypertext.getLinkIndex(6), hypertext.getLinkIndex(5)')).toEqual([1, 0, -1]);
  expect(await ask('link.startIndex, link.endIndex, link.getURI(0), link.getObject(0)')).toEqual([
    6,
    11,
    'https://example.org/terms',
    'terms',
  ]);
  expect(
    await ask('find("A red barn").queryImage().imageDescription, find("A red barn").queryImage().getImageSize()'),
  ).toEqual(['A red barn', [30, 40]]);

  const rule = (attributes: string) =>
    `Atspi.MatchRule.new(Atspi.StateSet.new([]), 1, ${attributes}, 1, [Atspi.Role.HEADING], 2, [], 1, False)`;
  expect(await ask(`app().get_matches(${rule('{}')}, 1, 0, True)`)).toEqual(['One', 'Two', 'Three']);
  expect(await ask(`app().get_matches(${rule('{"level": "1"}')}, 1, 0, True)`)).toEqual(['One', 'Three']);
  expect(await ask(`app().get_matches_from(find("One"), ${rule('{}')}, 1, 2, 1, True)`)).toEqual(['Two']);
  expect(await ask(`app().get_matches_to(find("Three"), ${rule('{}')}, 1, 2, False, 1, True)`)).toEqual(['Two']);
});

test('a table of a million rows serves any of them, and makes only those asked for', async () => {
  let table!: ReturnType<typeof createVirtual>;
  const { ask } = await serve((form) => [(table = createVirtual(form, 'grid', 1_000_000)).collection]);
  await ask('(table := find("Files").queryTable(), cell := table.getAccessibleAt(765432, 1)) and None');
  expect(await ask('table.nRows, table.nColumns, table.getColumnHeader(1), cell')).toEqual([
    1_000_000,
    2,
    'Size',
    '1530864 kB',
  ]);
  expect(
    await ask(
      'Atspi.TableCell.get_position(cell)[1:], cell.get_column_header_cells(), Atspi.TableCell.get_table(cell)',
    ),
  ).toEqual([[765_432, 1], ['Size'], 'Files']);
  table.moveTo(999_999);
  expect(await ask('table.getSelectedRows(), find("Files").querySelection().getSelectedChild(0)[0]')).toEqual([
    [999_999],
    'file 1000000',
  ]);
  expect(await ask('len(pyatspi.findAllDescendants(app(), lambda each: True))')).toBe(20);
  expect(table.itemsMade()).toBeLessThan(200);
});

test('a short virtual list has all its items as children', async () => {
  const { ask } = await serve((form) => [createVirtual(form, 'listbox', 40).collection]);
  expect(
    await ask(
      '(files := find("Files")).childCount, files[33], files[33].getIndexInParent(), "showing" in states(files[33])',
    ),
  ).toEqual([40, 'file 34', 33, false]);
  expect(await ask('attributes(files[33])')).toMatchObject({ posinset: '34', setsize: '40' });
});

test('each change makes its events once, and a password none that tell it', async () => {
  const { ask, form, accessibility } = await serve();
  await ask('listen("object", "window")');
  const eventsOf = async (change: () => unknown) => {
    change();
    accessibility.announce('end');
    await expect.poll(() => ask('events[-1][0] if events else None')).toBe('object:announcement');
    return (await ask('take_events()')).slice(0, -1);
  };
  await ask('find("Submit")');
  await eventsOf(() => {});
  expect(await eventsOf(() => form.name.setText('😀'))).toEqual([
    ['object:text-changed:insert', 'Name', 0, '😀'],
    ['object:text-caret-moved', 'Name', 1],
  ]);
  expect(await eventsOf(() => form.name.setText('😀a'))).toEqual([
    ['object:text-changed:insert', 'Name', 1, 'a'],
    ['object:text-caret-moved', 'Name', 2],
  ]);
  expect(await eventsOf(() => [form.submit, form.password].forEach(form.focus))).toEqual([
    ['object:state-changed:focused', 'Name', 0],
    ['object:state-changed:focused', 'Password', 1],
  ]);
  expect(await eventsOf(() => form.password.setText('x'))).toEqual([
    ['object:text-changed:insert', 'Password', 0, '•'],
    ['object:text-caret-moved', 'Password', 1],
  ]);
  expect(await eventsOf(() => form.subscribe.set({ checked: true }))).toEqual([
    ['object:state-changed:checked', 'Subscribe', 1],
  ]);
  expect(await eventsOf(() => form.subscribe.set({ checked: true }))).toEqual([]);

  await ask('(gone := find("Submit"))');
  const removal = await eventsOf(() => form.window.set({ children: form.window.description.children!.slice(0, -1) }));
  expect(removal.map(([type]) => type)).toEqual(
    expect.arrayContaining(['object:children-changed:remove', 'object:state-changed:defunct']),
  );
  expect(await ask('states(gone)')).toContain('defunct');
});

test('a screen reader gets an announcement in the one form that it reads', async () => {
  const { ask, accessibility } = await serve();
  const heard = async (text: string) => {
    accessibility.announce(text, { politeness: 'assertive' });
    await ask('find("Name").queryText().characterCount');
    return ask('take_events()');
  };
  await ask('listen("object:text-caret-moved", "object:state-changed:showing")');
  expect(await heard('Old')).toEqual([['object:state-changed:showing', 'Old', 1]]);
  await ask('listen("object:announcement")');
  expect(await heard('New')).toEqual([['object:announcement', 'Sign-up form', 2, 'New']]);
});

test('the focused object outlives its removal for a moment, takes no request, and then is defunct', async () => {
  const { ask, form } = await serve();
  await ask('listen("object:state-changed:defunct"), (gone := find("Name"))');
  form.window.set({ children: [form.submit] });
  form.focus(form.submit);
  await ask('raw(app().app.bus_name, gone.path, "Component.GrabFocus", "")');
  await expect.poll(() => ask('states(gone)')).toContain('defunct');
  expect(form.name.requests).toEqual([]);
});

test('stale paths and wild arguments get an error, and harm nothing', async () => {
  const { ask, form } = await serve((own) => [own.name, own.submit, createVirtual(own, 'grid', 1000).collection]);
  await ask(
    '(bus := app().app.bus_name, name := find("Name").path, files := find("Files").path, gone := find("Submit").path)',
  );
  form.window.set({ children: form.window.description.children!.filter((child) => child !== form.submit) });
  const calls = {
    'gone, "Accessible.GetRole", ""': 'UnknownObject',
    'files + "_5000_0", "Accessible.GetRole", ""': 'UnknownObject',
    'name, "Table.GetSelectedRows", ""': 'UnknownInterface',
    'name, "Text.GetText", "s", "x"': 'InvalidArgs',
    'name, "Text.GetText", "ii", 99, 100': 'InvalidArgs',
    'name, "Text.GetStringAtOffset", "iu", 0, 77': 'InvalidArgs',
    'name, "EditableText.DeleteText", "ii", -2**31, 2**31 - 1': 'InvalidArgs',
    'name, "Accessible.GetChildAtIndex", "i", -1': 'InvalidArgs',
    'name, "Component.GetExtents", "u", 9': 'InvalidArgs',
    'files, "Table.GetAccessibleAt", "ii", 1000, 0': 'InvalidArgs',
  };
  for (const [call, error] of Object.entries(calls)) expect(await ask(`raw(bus, ${call})`), call).toBe(error);
  expect(form.name.requests).toEqual([]);
  expect(await ask('raw(bus, name, "Accessible.GetRoleName", "")')).toEqual(['text']);
});
