import { fileURLToPath } from 'node:url';
import { matchers, startDesktop } from 'mullion/testing';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';

expect.extend(matchers);

// Runs with the Orca tests too, since Debian 13's GTK tells places in another way than Debian 12's.
describe.each([
  ['x11', 1],
  ['wayland', 2],
] as const)('a GTK 4 program on %s at scale %d', (display, scale) => {
  let desktop;
  let program;
  const button = (name) => program.getByRole('button', { name, exact: true });

  beforeAll(async () => {
    desktop = await startDesktop({ display, scale, size: { width: 800 * scale, height: 640 * scale } });
    program = await desktop.launch('/usr/bin/python3', [fileURLToPath(new URL('gtk4-form.py', import.meta.url))]);
    await program.getByRole('window', { name: 'Order' }).waitFor();
  });
  afterAll(() => desktop?.close());

  test('each click presses its own button, and once', async () => {
    const names = ['Padded', 'Lopsided', 'Beside', 'Key 2', 'Key 1', 'Item 28', 'Item 2'];
    for (const name of names) {
      await button(name).click();
      await program.waitForOutput(`pressed ${name}\n`);
    }
    expect(program.stdout).toBe(names.map((name) => `pressed ${name}\n`).join(''));
  });

  test('the focus moves, although GTK refuses to move it', async () => {
    await button('Beside').press('Space');
    await expect(button('Beside')).toBeFocused();
    await program.waitForOutput('pressed Beside\n');
  });

  test('fields are filled in', async () => {
    await program.getByLabel('Name').fill('Zoë');
    await expect(program.getByLabel('Name')).toHaveText('Zoë');
    await program.getByRole('checkbox', { name: 'Subscribe' }).check();
    await program.getByRole('combobox').selectOption('Nepal');
    await program.waitForOutput('country 2\n');
  });

  test('a menu is used', async () => {
    await button('Edit').click();
    await program.getByRole('menuitem', { name: 'Paste' }).click();
    await program.waitForOutput('chose Paste\n');
  });

  test('what is folded away or on another page does not show', async () => {
    await expect(program.getByText('Folded away')).not.toBeVisible();
    await expect(button('Behind')).not.toBeVisible();
    await program.getByRole('tab', { name: 'Second' }).click();
    await expect(button('Behind')).toBeVisible();
    await expect(button('Key 1')).not.toBeVisible();
  });

  test('a click fails in an insensitive box, and behind a modal window', async () => {
    await expect(button('Off').click({ timeout: 0 })).rejects.toThrow('it is disabled');
    await button('Ask').click();
    await program.getByRole('window', { name: 'Sure?' }).waitFor();
    await expect(button('Padded').click({ timeout: 0 })).rejects.toThrow('"Sure?" is in its way');
  });
});
