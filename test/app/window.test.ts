import { expect, test } from 'vitest';
import { button, column, createApp, label, signal, spinner } from '../../src/index.js';
import { mullionError } from '../support.js';
import { drive, show } from '../views/harness.js';

test('a window is as large as its content, and no smaller', async () => {
  const ui = await show(column({ width: 250, height: 120 }));
  ui.window.platform.resize({ width: 10, height: 10 });
  await ui.settle();
  expect(ui.window.size.value).toEqual({ width: 250, height: 120 });
});

test('its first frame has its full size', async () => {
  const { app } = await show(label({ text: 'First' }));
  const [window, sizes] = [
    await app.openWindow({ title: 'Second', content: column({ width: 250, height: 120 }), width: 300 }),
    [],
  ];
  window.platform.on('frame', ({ pixels: { width, height } }) => sizes.push([width, height]));
  expect(window.platform.size).toEqual({ width: 300, height: 120 });
  await app.backend.settle();
  expect(sizes).toEqual([[300, 120]]);
});

test('its title follows a signal, and closing can be vetoed', async () => {
  const [title, log] = [signal('One'), []];
  const ui = await show(label({ text: 'Hello' }), { title });
  title.value = 'Two';
  const allow = ui.window.on('closerequest', (request) => request.preventDefault());
  ui.window.on('close', () => log.push('closed'));
  expect([ui.window.platform.title, ui.names('window'), ui.window.platform.requestClose()]).toEqual([
    'Two',
    ['Two'],
    false,
  ]);
  allow();
  ui.window.platform.requestClose();
  expect([log, ui.app.windows]).toEqual([['closed'], []]);
  expect(() => ui.window.screenshot()).toThrow(mullionError('invalid-state'));
});

test('content goes in one window at a time', async () => {
  const content = button({ label: 'Go' });
  const ui = await show(content);
  await expect(ui.app.openWindow({ title: 'Second', content })).rejects.toEqual(
    mullionError('invalid-argument', /one place only/),
  );
  ui.window.close();
  const second = drive(ui.app, await ui.app.openWindow({ title: 'Second', content }));
  await second.settle();
  expect(second.focused()).toBe('button Go');
});

test('where the desktop draws no title bar, ours maximises and closes, and takes no Tab stop', async () => {
  const content = button({ label: 'Go' });
  const ui = await show(column({}, content), { width: 400, height: 200 });
  ui.app.backend.setDecorates(false);
  await ui.settle();
  ui.press('Tab');
  expect([ui.focused(), content.bounds.y > 30, ui.names('button')]).toEqual([
    'button Go',
    true,
    ['Minimize', 'Maximize', 'Close', 'Go'],
  ]);
  ui.hover({ x: 399, y: 100 });
  expect(ui.output().cursor).toBe('e-resize');
  ui.click({ x: 200, y: 20 }, { count: 2 });
  await ui.settle();
  expect([ui.window.platform.state.maximized, ui.names('button')[1]]).toEqual([true, 'Restore']);
  ui.click(ui.find('button', 'Close'));
  expect(ui.window.closed).toBe(true);
});

test('our title bar offers only what the window can do', async () => {
  const ui = await show(label({ text: 'Fixed' }), { minWidth: 300, maxWidth: 300, minHeight: 200, maxHeight: 200 });
  ui.app.backend.setDecorates(false);
  await ui.settle();
  ui.click({ x: 150, y: 20 }, { count: 2 });
  await ui.settle();
  expect([ui.names('button'), ui.window.platform.state.maximized]).toEqual([['Minimize', 'Close'], false]);
  ui.hover({ x: 299, y: 100 });
  expect(ui.output().cursor).toBe('default');
  const dialog = await ui.app.openWindow({ title: 'Ask', parent: ui.window, content: label({ text: 'Sure?' }) });
  expect(dialog.accessibilityTree().match(/button "\w+"/g)).toEqual(['button "Close"']);
});

test('a lost display is told while the windows are still open', async () => {
  const [ui, seen] = [await show(label({ text: 'Hello' })), []];
  ui.app.on('lost', ({ code }) => seen.push(code, ui.window.closed));
  ui.app.backend.loseDisplay();
  await ui.settle();
  expect([seen, ui.window.closed]).toEqual([['display-lost', false], true]);
});

test('a hidden window that animates asks for nothing', async () => {
  const ui = await show(spinner({ label: 'Busy' }));
  ui.window.hide();
  await ui.advance(100);
  const { frameCount } = ui.output();
  await ui.advance(1000);
  expect(ui.output().frameCount).toBe(frameCount);
  ui.window.show();
  await ui.advance(200);
  expect(ui.output().frameCount).toBeGreaterThan(frameCount + 3);
});

test.each([
  [{ id: 'nodots' }, /id/i],
  [{ theme: 'sepia' }, /no theme/],
  [{ locale: 'not a tag' }, /locale/],
])('createApp refuses %j', async (options, message) => {
  await expect(createApp({ id: 'org.example.Test', name: 'Test', backend: 'headless', ...options })).rejects.toEqual(
    mullionError('invalid-argument', message),
  );
});
