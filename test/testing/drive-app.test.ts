import { expect, onTestFinished, test } from 'vitest';
import * as mullion from '../../src/index.js';
import { audit, driveApp, matchers } from '../../src/testing/index.js';
import { mullionError } from '../support.js';

expect.extend(matchers);

const { button, column, label, signal } = mullion;

async function open(content: mullion.View, scale = 1) {
  const errors: unknown[] = [];
  const app = await mullion.createApp({
    id: 'org.example.Test',
    name: 'Test',
    backend: 'headless',
    scale,
    onError: (error) => errors.push(error),
  });
  const window = await app.openWindow({ title: 'Test', width: 400, height: 400, content });
  const ui = await driveApp(app);
  onTestFinished(async () => {
    await ui.close();
    expect(errors).toEqual([]);
  });
  return { app, window, ui };
}

test.each([1, 2])('a form is filled in at scale %d', async (scale) => {
  const form = { name: signal('old'), subscribe: signal(false), country: signal('Chile'), volume: signal(50) };
  const { ui } = await open(
    column({ padding: 16, spacing: 8 }, [
      mullion.textField({ label: 'Name', value: form.name }),
      mullion.checkBox({ label: 'Subscribe', value: form.subscribe }),
      mullion.comboBox({ label: 'Country', options: ['Chile', 'Japan', 'Kenya'], value: form.country }),
      mullion.slider({ label: 'Volume', min: 0, max: 100, step: 1, value: form.volume }),
    ]),
    scale,
  );
  await ui.getByLabel('Name').fill('Zoë 😀');
  await ui.getByRole('checkbox').check();
  await ui.getByRole('combobox').selectOption('Kenya');
  await ui.getByRole('slider').dragTo(ui.getByRole('window'), { targetPosition: { x: 399, y: 200 } });
  await ui.keyboard.press('ArrowLeft');
  expect(JSON.parse(JSON.stringify(form))).toEqual({ name: 'Zoë 😀', subscribe: true, country: 'Kenya', volume: 99 });
  expect(await ui.getByRole('combobox').state()).toMatchObject({ name: 'Country', text: 'Kenya', expanded: false });
  expect(await ui.screenshot()).toMatchObject({ width: 400 * scale, height: 400 * scale });
  await expect(ui).toPassAudit();
});

test('an item is scrolled to, and only a click with a count is a double click', async () => {
  const opened: string[] = [];
  const items = Array.from({ length: 100 }, (_, index) => `file ${index}`);
  const { ui } = await open(mullion.virtualList({ label: 'Files', items, onActivate: (item) => opened.push(item) }));
  const item = ui.getByRole('option', { name: 'file 80' });
  await expect(item).not.toBeVisible();
  await item.click();
  await item.click();
  await expect(item).toHaveState({ selected: true });
  expect(opened).toEqual([]);
  await item.click({ count: 2 });
  expect(opened).toEqual(['file 80']);
});

test('a locator waits for what comes later, and for a dialog to go', async () => {
  const status = signal('Idle');
  const { ui, window } = await open(
    column({}, [label({ text: status }), button({ label: 'Delete', onPress: () => void remove() })]),
  );
  async function remove() {
    if (await mullion.showConfirm(window, { title: 'Sure?', confirmLabel: 'Yes' }))
      setTimeout(() => (status.value = 'Deleted'), 100);
  }
  await ui.getByRole('button', { name: 'Delete' }).click();
  await ui.getByRole('button', { name: 'Yes' }).waitFor();
  await expect(ui.getByRole('button', { name: 'Delete' }).click({ timeout: 0 })).rejects.toThrow(
    mullionError('timeout', /Sure\?/),
  );
  await ui.getByRole('button', { name: 'Yes' }).click();
  await expect(ui.getByText('Deleted')).toBeVisible();
});

test('data is dragged from one view to another', async () => {
  const dropped = signal('nothing');
  const { ui } = await open(
    column({ spacing: 80 }, [
      mullion.dragSource({ content: { text: 'parcel' } }, label({ text: 'From' })),
      mullion.dropZone(
        { types: ['text/plain'], onDrop: async (drop) => (dropped.value = await drop.data.readText()) },
        label({ text: dropped }),
      ),
    ]),
  );
  await ui.getByText('From').dragTo(ui.getByText('nothing'));
  await expect(ui.getByText('parcel')).toBeVisible();
});

test('each window takes its own input, and the audit sees what is drawn', async () => {
  const [first, second] = [signal(''), signal('')];
  const { app, ui } = await open(mullion.textField({ label: 'Note', value: first }));
  const content = column({}, [
    mullion.textField({ label: 'Note', value: second }),
    label({ text: 'Faint', style: { color: '#bbb' } }),
  ]);
  await app.openWindow({ title: 'Other', content });
  await ui.getByRole('window', { name: 'Test' }).getByLabel('Note').fill('one');
  await ui.getByRole('window', { name: 'Other' }).getByLabel('Note').fill('two');
  expect([first.value, second.value]).toEqual(['one', 'two']);
  expect(await audit(ui)).toMatchObject([{ rule: 'low-contrast', name: 'Faint' }]);
});

test('only a headless app is driven, and only until it is closed', async () => {
  await expect(driveApp({} as never)).rejects.toThrow(mullionError('invalid-argument', /headless/));
  const { ui } = await open(button({ label: 'Go' }));
  await ui.close();
  await expect(ui.getByText('Go').click()).rejects.toThrow(mullionError('invalid-state'));
  await expect(ui.keyboard.press('a')).rejects.toThrow(mullionError('invalid-state'));
});
