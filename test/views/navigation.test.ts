import { describe, expect, test } from 'vitest';
import {
  button,
  column,
  contextMenu,
  flyout,
  label,
  menuBar,
  menuButton,
  pageStack,
  routedShell,
  showAlert,
  showConfirm,
  showDialog,
  showPrompt,
  showToast,
  signal,
  tabs,
  textField,
} from '../../src/index.js';
import { mullionError } from '../support.js';
import { show } from './harness.js';

const SIZE = { width: 500, height: 400 };
const trail = (ui, ...keys) => keys.map((key) => (ui.press(key), ui.focused()));

describe('menus', () => {
  async function withBar(options = {}) {
    const [log, wraps] = [[], signal(false)];
    const item = (name, more = {}) => ({ label: name, mnemonic: name[0], onPress: () => log.push(name), ...more });
    const menus = [
      item('File', {
        items: [
          item('New', { shortcut: 'Control+N' }),
          item('Print', { disabled: true, shortcut: 'Control+P' }),
          'separator',
          item('Recent', { items: [item('One'), item('Two')] }),
        ],
      }),
      item('View', { items: [item('Wrap', { checked: wraps, onPress: undefined })] }),
    ];
    return {
      ...(await show(column({}, [menuBar({ menus }), textField({ label: 'Text' })]), { ...SIZE, ...options })),
      log,
    };
  }

  test('are walked by keyboard, and give the focus back', async () => {
    const ui = await withBar();
    expect(trail(ui, 'F10', 'ArrowDown', 'ArrowRight', 'ArrowLeft', 'ArrowDown', 'ArrowRight', 'Escape')).toEqual([
      'menuitem New',
      'menuitem Recent',
      'menuitem One',
      'menuitem Recent',
      'menuitem New',
      'menuitemcheckbox Wrap',
      'textbox Text',
    ]);
    expect(ui.popups()).toEqual([]);
  });

  test('flip a writable `checked` before `onPress`, and only turn a radio item on', async () => {
    const [bold, large, seen] = [signal(false), signal(false), []];
    const items = [
      { label: 'Bold', shortcut: 'Control+B', checked: bold, onPress: () => seen.push(bold.value) },
      { label: 'Large', shortcut: 'Control+L', checked: large, radio: true },
      { label: 'Derived', shortcut: 'Control+D', checked: () => bold.value, onPress: () => seen.push('derived') },
    ];
    const ui = await show(menuBar({ menus: [{ label: 'Format', items }] }), SIZE);
    ui.press('Control+b', 'Control+b', 'Control+l', 'Control+l', 'Control+d');
    expect([seen, bold.value, large.value]).toEqual([[true, false, 'derived'], false, true]);
  });

  test('take mnemonics and accelerators, and type nothing', async () => {
    const ui = await withBar();
    ui.press('Alt+f', 'x', 'r', 't', 'Control+n', 'Control+p', 'Alt+v', 'w', 'Alt+v');
    expect([ui.log, ui.state('menuitemcheckbox').checked, ui.state('textbox').text.content]).toEqual([
      ['Two', 'New'],
      true,
      '',
    ]);
  });

  test.each(['en-US', 'he-IL'])('follow the pointer along the bar and into a submenu in %s', async (locale) => {
    const ui = await withBar({ app: { locale } });
    ui.click(ui.find('menuitem', 'View'));
    ui.hover(ui.find('menuitem', 'File'));
    ui.hover(ui.find('menuitem', 'Recent'));
    await ui.advance(300);
    expect(ui.popups()).toHaveLength(2);
    ui.click(ui.find('menuitem', 'Two'));
    expect([ui.log, ui.popups(), ui.focused()]).toEqual([['Two'], [], 'textbox Text']);
    ui.click(ui.find('menuitem', 'File'));
    ui.click(ui.find('menuitem', 'File'));
    expect(ui.popups()).toEqual([]);
  });

  test('a context menu opens where asked, also by a long touch that then presses nothing', async () => {
    const log = [];
    const items = [{ label: 'Rename', shortcut: 'F2', onPress: () => log.push('rename') }];
    const ui = await show(
      column({}, [
        contextMenu({ items }, button({ label: 'File', onPress: () => log.push('press') })),
        menuButton({ label: 'More', items }),
      ]),
      SIZE,
    );
    ui.click({ x: 20, y: 10 }, { button: 'secondary' });
    expect(ui.popups()[0].position).toEqual({ x: 20, y: 11 });
    ui.press('Escape', 'F2');
    ui.touch('touchstart', { x: 20, y: 10 });
    await ui.advance(700);
    ui.touch('touchend', { x: 20, y: 10 });
    ui.press('ArrowDown', 'Enter');
    expect(trail(ui, 'Tab', 'ArrowDown', 'Enter')).toEqual(['button More', 'menuitem Rename', 'button More']);
    expect(log).toEqual(['rename', 'rename', 'rename']);
  });

  test('a wrong shortcut is refused', () => {
    expect(() => menuButton({ label: 'More', items: [{ label: 'A', shortcut: 'Cmd+A' }] })).toThrow(
      mullionError('invalid-argument', /Cmd\+A/),
    );
  });
});

describe('dialogs', () => {
  const under = () =>
    show(
      column({}, [
        textField({ label: 'First' }),
        button({ label: 'Under', autofocus: true, shortcut: 'Control+U', onPress: () => expect.unreachable() }),
      ]),
      SIZE,
    );

  test('trap the focus, the pointer and shortcuts, and Escape gives the focus back', async () => {
    const ui = await under();
    const answer = showConfirm(ui.window, { title: 'Delete?', message: 'For good.', destructive: true });
    expect([ui.focused(), ...trail(ui, 'Tab', 'Tab', 'Control+u')]).toEqual([
      'button Cancel',
      'button OK',
      'button Cancel',
      'button Cancel',
    ]);
    ui.click(ui.find('button', 'Under'));
    expect([
      ui.find('button', 'Under').perform({ type: 'activate' }),
      ui.state('alertdialog', 'Delete?'),
    ]).toMatchObject([false, { modal: true, description: 'For good.' }]);
    ui.press('Escape');
    expect([await answer, ui.focused()]).toEqual([false, 'button Under']);
  });

  test('a prompt gives its text on Enter, also after an alert on top of it', async () => {
    const ui = await under();
    const answer = showPrompt(ui.window, { title: 'Rename', label: 'Name', value: 'a' });
    ui.type('b');
    const alert = showAlert(ui.window, { title: 'Careful' });
    ui.press('Enter');
    await alert;
    expect(ui.focused()).toBe('textbox Name');
    ui.press('Enter');
    expect([await answer, ui.focused()]).toEqual(['ab', 'button Under']);
  });

  test('close from their content, by a signal, and with their window', async () => {
    const [ui, abort] = [await under(), new AbortController()];
    const custom = showDialog(ui.window, {
      title: 'Pick',
      content: (close) => button({ label: 'Seven', onPress: () => close(7) }),
    });
    ui.press('Space');
    const aborted = showDialog(ui.window, { title: 'Wait', signal: abort.signal });
    expect(ui.focused()).toBe('alertdialog Wait');
    abort.abort();
    const orphan = showPrompt(ui.window, { title: 'Rename', label: 'Name' });
    ui.window.close();
    expect(await Promise.all([custom, aborted, orphan])).toEqual([7, undefined, undefined]);
  });
});

test('a toast takes no focus, waits while hovered, and has an action', async () => {
  let undone = 0;
  const ui = await show(column({}, textField({ label: 'Text' })), SIZE);
  showToast(ui.window, { text: 'Saved' });
  showToast(ui.window, { text: 'Deleted', action: { label: 'Undo', onPress: () => undone++ } });
  ui.hover(ui.find('button', 'Undo'));
  await ui.advance(6000);
  expect([ui.names('status'), ui.focused()]).toEqual([['Deleted'], 'textbox Text']);
  ui.click(ui.find('button', 'Undo'));
  expect([undone, ui.names('status'), ui.focused()]).toEqual([1, [], 'textbox Text']);
});

test("a toast's action by keyboard takes the focus back to where it was, and not to the next toast", async () => {
  const ui = await show(column({}, [textField({ label: 'Text' }), textField({ label: 'Other' })]), SIZE);
  const onPress = () => showToast(ui.window, { text: 'Restored' });
  showToast(ui.window, { text: 'Deleted', action: { label: 'Undo', onPress } });
  expect(trail(ui, 'Tab', 'Tab', 'Enter')).toEqual(['textbox Other', 'button Undo', 'textbox Text']);
  expect(ui.names('status')).toEqual(['Restored']);
});

test('tabs are one Tab stop, make pages when first shown, and keep them', async () => {
  const [made, value] = [[], signal('a')];
  const tab = (id, disabled = false) => ({
    id,
    label: id,
    disabled,
    content: () => (made.push(id), textField({ label: `In ${id}` })),
  });
  const ui = await show(tabs({ label: 'Pages', value, tabs: [tab('a'), tab('b', true), tab('c'), tab('d')] }), SIZE);
  expect(trail(ui, 'Tab', 'x', 'Control+PageDown', 'ArrowLeft')).toEqual([
    'textbox In a',
    'textbox In a',
    'tab c',
    'tab a',
  ]);
  expect([made, ui.state('textbox').text.content, ui.state('tab', 'a').selected]).toEqual([['a', 'c'], 'x', true]);
  ui.click(ui.find('tab', 'd'));
  expect([value.value, ui.names('tabpanel')]).toEqual(['d', ['d']]);
});

test('a page stack moves the focus in, and back to where it was', async () => {
  const open = button({
    label: 'Open',
    onPress: () => stack.push({ title: 'Inner', content: textField({ label: 'Deep' }) }),
  });
  const stack = pageStack({ root: { title: 'Root', content: column({}, [button({ label: 'First' }), open]) } });
  const ui = await show(stack, SIZE);
  expect(trail(ui, 'Tab', 'Enter')).toEqual(['button Open', 'textbox Deep']);
  expect([ui.names('heading'), stack.depth.value]).toEqual([['Inner'], 2]);
  expect([trail(ui, 'Alt+ArrowLeft'), stack.pop()]).toEqual([['button Open'], false]);
});

test('a flyout holds the focus until Escape or a press beside it', async () => {
  const value = signal(false);
  const ui = await show(
    flyout(
      { label: 'Side', value, sidebar: column({}, button({ label: 'Inside' })) },
      column({}, button({ label: 'Open', onPress: () => (value.value = true) })),
    ),
    SIZE,
  );
  expect(trail(ui, 'Enter', 'Tab', 'Escape', 'Enter')).toEqual([
    'button Inside',
    'button Inside',
    'button Open',
    'button Inside',
  ]);
  await ui.advance(400);
  expect(ui.find('navigation').bounds()).toMatchObject({ x: 0, width: 240 });
  ui.click({ x: 400, y: 200 });
  await ui.advance(400);
  expect([value.value, ui.names('button')]).toEqual([false, ['Open']]);
});

test('a shell routes by sidebar and by path, goes back, and folds its sidebar away when narrow', async () => {
  const value = signal('/inbox');
  const routes = [
    { path: '/inbox', title: 'Inbox', content: () => label({ text: 'Empty' }) },
    { path: '/sent', title: 'Sent', content: () => label({ text: 'Gone' }) },
    { path: '/mail/:id', title: 'Mail', content: ({ id }) => label({ text: id }) },
  ];
  const ui = await show(routedShell({ label: 'Folders', routes, value }), { width: 900, height: 400 });
  ui.press('ArrowDown');
  value.value = '/mail/a%2Fb';
  expect([ui.names('option'), ui.names('label')]).toEqual([['Inbox', 'Sent'], ['a/b']]);
  ui.click(ui.find('button', 'Back'));
  expect(value.value).toBe('/sent');
  ui.window.platform.resize(SIZE);
  await ui.settle();
  expect(ui.names('option')).toEqual([]);
  ui.click(ui.find('button', 'Folders'));
  await ui.advance(400);
  ui.click(ui.find('option', 'Inbox'));
  await ui.advance(400);
  expect([ui.names('heading'), ui.names('option')]).toEqual([['Inbox'], []]);
});

test.each(['ltr', 'rtl'])('a tab that the program selects comes into sight, %s', async (direction) => {
  const value = signal('0');
  const many = Array.from({ length: 20 }, (_, index) => ({
    id: `${index}`,
    label: `Tab ${index}`,
    content: () => column({}),
  }));
  const ui = await show(tabs({ label: 'Pages', value, direction, tabs: many }), SIZE);
  value.value = '17';
  await ui.settle();
  expect(ui.find('tab', 'Tab 17').bounds()).toSatisfy(({ x, width }) => x >= 0 && x + width <= SIZE.width);
});
