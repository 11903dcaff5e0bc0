import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as M from '../../src/index.js';
import { show } from './harness.js';

const text = () => M.label({ text: 'a' });
const sized = { width: 80, height: 40 };
const custom = (definition) => M.customView(sized, { describe: () => ({ role: 'img', name: 'c' }), ...definition });
const series = [{ name: 's', values: [1, 2] }];
const bars = (props) => M.barChart({ label: 'c', categories: ['a', 'b'], series, ...props });
const items = ['a', 'b', 'c'];
const list = (props) => M.virtualList({ label: 'l', items: () => items, height: 200, ...props });
const tree = (props) => M.tree({ label: 't', items, children: () => [], height: 200, ...props });
const table = (column, props = {}) =>
  M.dataTable({
    label: 't',
    items: () => items,
    columns: [{ label: 'n', text: String, ...column }],
    height: 200,
    ...props,
  });
const menu = (item) => M.menuBar({ menus: [{ label: 'm', items: [{ label: 'i', shortcut: 'Control+K', ...item }] }] });
const tabs = (props) => M.tabs({ label: 't', tabs: [{ id: 'a', label: 'a', content: text }], ...props });
const shell = (route, props = {}) =>
  M.routedShell({ label: 's', routes: [{ path: '/', title: 'a', content: text, ...route }], ...props });
const PIXEL = 'data:image/gif;base64,R0lGODlhAQABAIAAAAAAAP///ywAAAAAAQABAAACAUwAOw==';

const keys =
  (...chords) =>
  (ui) =>
    ui.press(...chords);
const click = (ui) => ui.click(ui.window.content);
const first = (...chords) => [(ui) => ui.window.content.focus(), keys(...chords)];

/** For each callback: the view that is given it, and then what makes it run. */
const CALLBACKS = {
  ...Object.fromEntries(
    ['width', 'minHeight', 'padding', 'alignX', 'zIndex', 'visible', 'disabled', 'theme', 'direction', 'style']
      .concat('tooltip', 'description', 'onMount')
      .map((prop) => [prop, [(f) => M.column({}, [M.column({ [prop]: f }, [text(), M.button({ label: 'b' })])])]]),
  ),
  "onMount's cleanup": [(f) => M.label({ text: 'a', onMount: () => f }), (ui) => ui.window.close()],
  onKeyDown: [(f) => M.button({ label: 'b', onKeyDown: f }), ...first('a')],
  onFocusChange: [(f) => M.button({ label: 'b', onFocusChange: f }), click],
  'a computed prop': [(f) => M.label({ text: M.computed(f) })],
  'label text': [(f) => M.label({ text: f })],
  'button label': [(f) => M.button({ label: f })],
  'button onPress': [(f) => M.button({ label: 'b', onPress: f }), click],
  'link onPress': [(f) => M.link({ label: 'l', onPress: f }), ...first('Enter')],
  'checkBox value': [(f) => M.checkBox({ label: 'c', value: f })],
  'checkBox onChange': [(f) => M.checkBox({ label: 'c', onChange: f }), ...first('Space')],
  'textField value': [(f) => M.textField({ label: 't', value: f })],
  'textField error': [(f) => M.textField({ label: 't', error: f })],
  'textField onChange': [(f) => M.textField({ label: 't', onChange: f }), ...first('a')],
  'textField onSubmit': [(f) => M.textField({ label: 't', onSubmit: f }), ...first('Enter')],
  'numberField value': [(f) => M.numberField({ label: 'n', value: f })],
  'datePicker value': [(f) => M.datePicker({ label: 'd', value: f })],
  'comboBox options': [(f) => M.comboBox({ label: 'c', options: f })],
  'paragraph onLink': [(f) => M.paragraph({ spans: [{ text: 'l', url: 'x:' }], onLink: f }), keys('Tab', 'Enter')],
  'span onPress': [(f) => M.paragraph({ spans: [{ text: 'l', onPress: f }] }), keys('Tab', 'Enter')],
  'canvas draw': [(f) => M.canvas({ description: 'c', draw: f, animate: true })],
  'custom measure': [(f) => M.customView({}, { describe: () => ({ role: 'img' }), measure: f })],
  'custom paint': [(f) => custom({ paint: f })],
  'custom canvas': [(f) => custom({ paint: (drawing) => drawing.canvas({ x: 0, y: 0, ...sized }, 0, f) })],
  'custom describe': [(f) => custom({ describe: f })],
  'custom perform': [(f) => custom({ perform: f }), (ui) => ui.find('img').perform({ type: 'activate' })],
  'custom onKey': [(f) => custom({ focusable: true, onKey: f }), ...first('a')],
  'custom onPointer': [(f) => custom({ onPointer: f }), (ui) => ui.hover({ x: 5, y: 5 })],
  'custom cursor': [
    (f) => custom({ cursor: f, onPointer: () => true }),
    ...[5, 6].map((x) => (ui) => ui.hover({ x, y: 5 })),
  ],
  'gesture onTap': [(f) => M.gestureArea({ onTap: f }, text()), click],
  'each items': [(f) => M.column({}, [M.each({ items: f }, text)])],
  'each key': [(f) => M.column({}, [M.each({ items, key: f }, text)])],
  'each render': [(f) => M.column({}, [M.each({ items }, f)])],
  'when condition': [(f) => M.column({}, [M.when(f, text)])],
  'when then': [(f) => M.column({}, [M.when(true, f)])],
  'list items': [(f) => list({ items: f })],
  'list render': [(f) => list({ render: f })],
  'list text': [(f) => list({ text: f })],
  'list key': [(f) => list({ key: f })],
  'list group': [(f) => list({ group: f })],
  'list onActivate': [(f) => list({ onActivate: f }), ...first('ArrowDown', 'Enter')],
  'list onChange': [(f) => list({ onChange: f }), ...first('ArrowDown')],
  'table text': [(f) => table({ text: f })],
  'table render': [(f) => table({ render: f })],
  'table key': [(f) => table({}, { key: f })],
  'table sortBy': [(f) => table({ sortBy: f }), (ui) => ui.click(ui.find('columnheader'))],
  'tree children': [(f) => tree({ items: ['a'], children: f })],
  'tree hasChildren': [(f) => tree({ hasChildren: f })],
  'tree key': [(f) => tree({ key: f })],
  'tree text': [(f) => tree({ text: f })],
  'tree render': [(f) => tree({ render: f })],
  'tree onActivate': [(f) => tree({ onActivate: f }), ...first('ArrowDown', 'Enter')],
  onRefresh: [(f) => M.pullToRefresh({ onRefresh: f }, list({})), ...first('F5')],
  'stepper format': [(f) => M.stepper({ label: 's', format: f })],
  'slider format': [(f) => M.slider({ label: 's', format: f })],
  'menu onPress': [(f) => menu({ onPress: f }), keys('Control+k')],
  'menu disabled': [(f) => menu({ disabled: f }), keys('Control+k')],
  'tabs value': [(f) => tabs({ value: f })],
  'tab content': [(f) => tabs({ tabs: [{ id: 'a', label: 'a', content: f }] })],
  'route content': [(f) => shell({ content: f })],
  'shell value': [(f) => shell({}, { value: f })],
  'flyout value': [(f) => M.flyout({ label: 'f', sidebar: text(), value: f, width: 300 }, text())],
  'image source': [(f) => M.image({ description: 'i', source: f })],
  'image onLoad': [(f) => M.image({ description: 'i', source: PIXEL, onLoad: f })],
  'image onError': [(f) => M.image({ description: 'i', source: '/no/such.png', onError: f })],
  'video frame': [(f) => M.video({ description: 'v', frame: f })],
  'videoPlayer source': [(f) => M.videoPlayer({ description: 'v', source: f })],
  'videoPlayer onError': [(f) => M.videoPlayer({ description: 'v', source: '/no/such.webm', onError: f })],
  'progress value': [(f) => M.progressBar({ label: 'p', value: f })],
  'paragraph spans': [(f) => M.paragraph({ spans: f })],
  'expander value': [(f) => M.expander({ label: 'e', value: f }, text())],
  'contextMenu items': [(f) => M.contextMenu({ items: f }, M.button({ label: 'b' })), ...first('Shift+F10')],
  'swipe action': [
    (f) => M.swipeActions({ actions: [{ label: 'x', onPress: f }] }, text()),
    (ui) => ui.drag({ x: 380, y: 8 }, -120, 0),
    (ui) => ui.advance(500),
    (ui) => ui.click(ui.find('button', 'x')),
  ],
  'chart series': [(f) => bars({ series: f })],
  'chart format': [(f) => bars({ format: f })],
  'chart formatX': [(f) => M.lineChart({ label: 'c', series, x: [1, 2], formatX: f })],
  'chart onPress': [(f) => bars({ onPress: f }), ...first('ArrowRight', 'Enter')],
  'markdown text': [(f) => M.markdown({ text: f })],
  'markdown onLink': [(f) => M.markdown({ text: '[l](x:)', onLink: f }), ...first('Tab', 'Enter')],
  'markdown onError': [(f) => M.markdown({ text: '>'.repeat(99), onError: f })],
  'toast action': [
    text,
    (ui, f) => M.showToast(ui.window, { text: 't', action: { label: 'Undo', onPress: f } }),
    (ui) => ui.click(ui.find('button', 'Undo')),
  ],
  'window title': [text, (ui, f) => ui.app.openWindow({ title: f, content: text() })],
  'window listener': [text, (ui, f) => ui.window.on('close', f), (ui) => ui.window.close()],
  'platform listener': [text, (ui, f) => ui.window.platform.on('keydown', f), keys('a')],
  'idle callback': [text, (ui, f) => ui.app.dispatcher.addIdle(f)],
  'timeout callback': [text, (ui, f) => ui.app.dispatcher.addTimeout(5, f)],
  'clipboard value': [
    text,
    (ui, f) => ui.app.clipboard.write({ data: { 'text/plain': f } }),
    (ui) => ui.app.clipboard.readText(),
  ],
};

// Vitest fails the run on an unhandled rejection.
const FAILURES = {
  throws: () => {
    throw new Error('boom');
  },
  rejects: async () => {
    throw new Error('boom');
  },
};

const RENDERS = { renderToPng: M.renderToPng, renderToSvg: M.renderToSvg, renderToPdf: M.renderToPdf };

const messagesOf = (ui) => ui.errors.splice(0).map((error) => error.message);

async function runFrames(ui) {
  for (let frame = 0; frame < 3; frame++) {
    await Promise.allSettled(ui.window.pending);
    await ui.advance(17);
    if (!ui.window.closed) ui.window.accessibilityTree();
  }
  await ui.settle();
}

describe.each(Object.entries(FAILURES))('a callback that %s is reported once', (_, fail) => {
  test.each(Object.entries(CALLBACKS))('%s', async (__, [make, ...steps]) => {
    const ui = await show(make(fail), { width: 400, height: 300 });
    for (const step of steps) {
      await runFrames(ui);
      await step(ui, fail);
    }
    await runFrames(ui);
    expect(messagesOf(ui)).toEqual(['boom']);
  });

  test.each(Object.entries(RENDERS))('%s rejects with it', async (__, render) => {
    await expect(render(CALLBACKS['canvas draw'][0](fail))).rejects.toThrow('boom');
    await expect(render(CALLBACKS['custom canvas'][0](fail))).rejects.toThrow('boom');
  });

  test('by an onError that fails too, to standard error', async () => {
    const printed = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => printed.mockRestore());
    await runFrames(await show(M.label({ text: 'a', onMount: fail }), { app: { onError: fail } }));
    expect(printed).toHaveBeenCalledOnce();
  });
});

test('a draw that fails is reported again only once it has recovered, or fails in another way', async () => {
  const fault = M.signal<string | undefined>('first');
  const draw = async (_, { time }) => {
    if (fault.value) throw new Error(`${fault.value} at ${time}`);
  };
  const ui = await show(M.canvas({ description: 'c', draw, animate: true }));
  await runFrames(ui);
  for (const next of [undefined, 'first', 'second']) {
    fault.value = next;
    await runFrames(ui);
  }
  expect(messagesOf(ui).map((message) => message.split(' ')[0])).toEqual(['first', 'first', 'second']);
});

test('each press that fails is reported, even with the same error', async () => {
  const error = new Error('boom');
  const ui = await show(M.button({ label: 'b', onPress: () => Promise.reject(error) }));
  for (let press = 0; press < 2; press++) {
    click(ui);
    await runFrames(ui);
  }
  expect(messagesOf(ui)).toEqual(['boom', 'boom']);
});

test('an async prop that is fulfilled is refused, once', async () => {
  const ui = await show(M.label({ text: async () => 'late' }));
  await runFrames(ui);
  expect(messagesOf(ui)).toEqual([expect.stringContaining('must be a string, not a promise')]);
});

test('a prop that starts to throw does not throw at whoever set the signal', async () => {
  const broken = M.signal(false);
  const value = (good) => () => (broken.value ? FAILURES.throws() : good);
  const ui = await show(M.column({}, [tabs({ value: value('a') }), shell({}, { value: value('/') })]));
  broken.value = true;
  await runFrames(ui);
  expect(messagesOf(ui)).toEqual(['boom']);
});

test('the rejection of a function that makes content is reported, and the call fails', async () => {
  const ui = await show(text());
  await expect(M.showDialog(ui.window, { title: 't', content: FAILURES.rejects })).rejects.toThrow('must be a view');
  expect(messagesOf(ui)).toEqual(['boom']);
  expect(() => M.responsive({}, FAILURES.rejects)).toThrow('must be a view');
  await runFrames(ui);
  expect(messagesOf(ui)).toEqual(['boom']);
});

test('an effect that rejects is reported, and its cleanup still runs', async () => {
  const count = M.signal(0);
  const cleaned = [];
  const ui = await show(text());
  const stops = [M.effect(() => count.value > 0 && FAILURES.rejects()), M.effect(() => () => cleaned.push('cleaned'))];
  count.value++;
  await runFrames(ui);
  expect(messagesOf(ui)).toEqual(['boom']);
  stops.forEach((stop) => stop());
  expect(cleaned).toEqual(['cleaned']);
});
