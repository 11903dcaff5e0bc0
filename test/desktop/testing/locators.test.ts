import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { type Desktop, matchers, type Program, startDesktop } from '../../../src/testing/index.js';
import { mullionError } from '../../support.js';

expect.extend(matchers);

describe.each([
  ['gtk', 'x11', 1],
  ['gtk', 'wayland', 2],
  ['qt', 'x11', 2],
  ['qt', 'wayland', 1],
] as const)('a %s program on %s at scale %d', (toolkit, display, scale) => {
  let desktop: Desktop;
  let program: Program;

  beforeAll(async () => {
    desktop = await startDesktop({ display, scale, size: { width: 640 * scale, height: 600 * scale } });
    program = await desktop.launch('/usr/bin/python3', [fileURLToPath(new URL(`${toolkit}-form.py`, import.meta.url))]);
    await program.getByRole('window', { name: 'Order' }).waitFor();
  });
  afterAll(() => desktop?.close());

  test('is listed in the same words as any other', async () => {
    const lines = (await program.snapshot()).split('\n').map((line) => line.trim());
    expect(lines).toEqual(
      expect.arrayContaining([
        'window "Order"',
        'textbox "Name": "old"',
        'textbox "Password" [password]: ""',
        'checkbox "Subscribe" [not checked]',
        'radio "Free" [checked]',
        'slider "Volume": 50 (0 to 100)',
        expect.stringMatching(/^combobox "Country".*: "Chile"$/),
        'button "Refund" [disabled]',
      ]),
    );
  });

  test('is filled in by real input', async () => {
    await program.getByRole('textbox', { name: 'Name' }).fill('Zoë 😀');
    await program.getByLabel('Password').fill('s3cret');
    await program.getByRole('checkbox', { name: 'Subscribe' }).click();
    await expect(program.getByRole('checkbox')).toBeChecked();
    await program.getByRole('checkbox').check();
    await program.getByText('Pro').check();
    await program.getByRole('combobox', { name: 'Country' }).selectOption('Kenya');
    const volume = program.getByRole('slider');
    await volume.dragTo(program.getByText('Volume'));
    await expect(volume).toHaveState({ value: 0 });
    await volume.press('ArrowRight');
    await expect(volume).toBeFocused();
    await program.getByRole('button', { name: 'Submit' }).click();
    const [json] = await program.waitForOutput(/^{.*}$/m);
    expect(JSON.parse(json)).toEqual({
      name: 'Zoë 😀',
      password: 's3cret',
      subscribe: true,
      pro: true,
      volume: 1,
      country: 'Kenya',
    });
  });

  test('a dialog is found, and goes', async () => {
    const dialog = desktop.getByRole('dialog', { name: 'Thanks' });
    await expect(dialog.getByText('on its way')).toHaveText('Your order is on its way.');
    // Qt does not say that a dialog is modal, and only X11 tells.
    if (toolkit === 'gtk' || display === 'x11')
      await expect(program.getByText('Submit').click({ timeout: 1000 })).rejects.toThrow('the modal dialog "Thanks"');
    await dialog.getByRole('button', { name: 'Close' }).click();
    await expect(dialog).not.toBeVisible();
  });

  test('what is scrolled away is brought into sight', async () => {
    for (const name of ['Item 28', 'Item 2']) {
      await program.getByRole('button', { name, exact: true }).click();
      await program.waitForOutput(`${name}\n`);
    }
  });

  test('a failure says what was wrong', async () => {
    const timeout = 0;
    await expect(program.getByText('Refund').click({ timeout })).rejects.toThrow(
      mullionError('timeout', /getByText\('Refund'\).*disabled[^]*radio "Pro"/),
    );
    await expect(program.getByRole('radio').click()).rejects.toThrow(/finds 2 elements[^]*"Free"[^]*"Pro"/);
    await expect(program.getByText('Submit').fill('x')).rejects.toThrow('takes no text');
    await expect(program.getByLabel('Name').fill('a\nb')).rejects.toThrow('no tab or line feed');
    await program.close();
    await expect(program.getByText('Submit').click()).rejects.toThrow(mullionError('unavailable', /SIGTERM/));
  });
});
