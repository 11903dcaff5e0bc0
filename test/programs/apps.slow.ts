// The kit on programs that others wrote. Their names for controls differ between Debian's releases.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { matchers, startDesktop } from 'mullion/testing';
import { describe, expect, onTestFinished, test } from 'vitest';

expect.extend(matchers);

describe.each(['x11', 'wayland'])('on %s', { timeout: 120_000 }, (display) => {
  async function launch(command, file) {
    const desktop = await startDesktop({ display, orca: true });
    onTestFinished(() => desktop.close());
    const path = file && join(desktop.env.HOME, file);
    if (path) writeFileSync(path, 'old');
    const env = { QT_QPA_PLATFORM: display === 'x11' ? 'xcb' : 'wayland' };
    const program = await desktop.launch(command, path ? [path] : [], { env });
    const button = (name) => program.getByRole('button', { name, exact: true });
    return { desktop, program, button, saved: () => readFileSync(path, 'utf8').trim() };
  }

  test('GNOME Calculator', async () => {
    const { desktop, program, button } = await launch('gnome-calculator');
    const entry = program.getByRole('textbox').first();
    for (const digit of '1234567890') await button(digit).click();
    await expect(entry).toHaveText(/^1,?234,?567,?890$/);
    await entry.fill('6');
    await button('×').click();
    await button('7').press('Space');
    await desktop.orca.waitForSpeech(/^7.*button/);
    await button('=').click();
    await expect(program.getByText('42', { exact: true }).first()).toBeVisible();
    await button('Basic').click();
    await program.getByText('Programming').click();
    await expect(program.getByRole('combobox').first()).toBeVisible();
  });

  test('GNOME Text Editor', async () => {
    const { desktop, program, button, saved } = await launch('gnome-text-editor', 'note.txt');
    const editor = program.getByRole('textbox');
    await expect(editor).toHaveText('old');
    await expect(program.getByText('Could Not Open File')).not.toBeVisible();
    await editor.fill('One\nZoë');
    await button(/Menu$/).click();
    await desktop.orca.waitForSpeech(/menu/i);
    await program.getByRole('menuitem', { name: 'Save', exact: true }).click();
    await expect.poll(saved).toBe('One\nZoë');
    await button(/^New tab/i).click();
    await expect(editor).toHaveText('');
  });

  test('KCalc', async () => {
    const { desktop, program, button } = await launch('kcalc');
    for (const name of [/^(6|Six)$/, /^(×|Multiply)$/, /^(7|Seven)$/, /^(=|Equals)$/]) await button(name).click();
    await expect.poll(() => program.snapshot()).toContain('"42"');
    await program.getByRole('menuitem', { name: 'Settings' }).click();
    await desktop.orca.waitForSpeech(/Settings/);
    await program.getByText('Science Mode').click();
    await expect(button(/^(sin|Sine)$/)).toBeVisible();
  });

  test('FeatherPad', async () => {
    const { desktop, program, button, saved } = await launch('featherpad', 'note.txt');
    const editor = program.getByRole('textbox').first();
    await expect(editor).toHaveText('old');
    await editor.fill('One\nZoë');
    await button('Save').click();
    await expect.poll(saved).toBe('One\nZoë');
    await program.getByRole('checkbox').first().check();
    await editor.focus();
    await program.getByRole('menuitem', { name: 'File' }).click();
    await desktop.orca.waitForSpeech(/File/);
    await program.getByRole('menuitem', { name: 'New', exact: true }).click();
    await expect(program.getByRole('tab')).toHaveCount(2);
  });
});
