import { fileURLToPath } from 'node:url';
import { startDesktop } from 'mullion/testing';
import { expect, onTestFinished, test } from 'vitest';

test.each([
  ['scrolled-qt.py', []],
  ['scrolled-gtk.py', ['3']],
  ['scrolled-gtk.py', ['4']],
])('a locator scrolls past an editor and into an inner pane of %s %s', async (script, args) => {
  const desktop = await startDesktop();
  onTestFinished(() => desktop.close());
  const path = fileURLToPath(new URL(script, import.meta.url));
  const program = await desktop.launch('/usr/bin/python3', [path, ...args]);
  const window = await program.getByRole('window').first().bounds();
  for (const text of ['Pale at the end', 'Pale in a box', 'Pale at the top']) {
    const { y, height } = await program.getByText(text).bounds();
    expect(y + height / 2).toBeGreaterThan(window.y);
    expect(y + height / 2).toBeLessThan(window.y + window.height);
  }
});
