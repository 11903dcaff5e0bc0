import { startDesktop } from 'mullion/testing';
import { expect, onTestFinished, test } from 'vitest';

const APP = `
  import { button, column, createApp, dataTable } from 'mullion';
  const app = await createApp({ id: 'org.example.Rows', name: 'Rows' });
  let timesRead = 0;
  const text = (row) => {
    if (row === 200) timesRead++;
    return 'Row ' + row;
  };
  const items = Array.from({ length: 240 }, (_, row) => row);
  const table = dataTable({ label: 'Rows', height: 300, items, columns: [{ label: 'Name', text }] });
  const ask = button({ label: 'Ask', onPress: () => console.log('read', timesRead) });
  await app.openWindow({ title: 'Rows', content: column({}, [ask, table]) });`;

test('a click beside a table leaves its far rows unread, and a locator still finds them', async () => {
  const desktop = await startDesktop();
  onTestFinished(() => desktop.close());
  const program = await desktop.launch(process.execPath, ['--input-type=module', '--eval', APP]);
  const timesRead = async () => {
    await program.getByRole('button', { name: 'Ask' }).click();
    return Number((await program.waitForOutput(/read (\d+)/))[1]);
  };
  const before = await timesRead();
  // The table lists its rows once.
  expect((await timesRead()) - before).toBeLessThanOrEqual(1);
  await program.getByText('Row 200').click();
  expect(await program.getByRole('row', { selected: true }).state()).toMatchObject({ text: 'Row 200' });
});
