import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { matchers } from '../../../src/testing/index.js';
import { startForTest } from '../testing/probe.js';

expect.extend(matchers);

test("one assertion holds for Mullion's controls, in whatever words this Orca has", async () => {
  const desktop = await startForTest({ orca: true });
  const { orca, keyboard } = desktop;
  await desktop.launch(process.execPath, [fileURLToPath(new URL('controls.mjs', import.meta.url))]);
  await orca.waitForSpeech({ role: 'button', name: 'Start' });
  await keyboard.press('Tab', 'Tab', 'Space', 'Tab', 'Tab');
  await expect(orca).toHaveSpoken([
    { role: 'checkbox', name: 'Gift', checked: false },
    { role: 'switch', name: 'Wi-Fi', checked: true },
    { checked: false },
    { role: 'spinbutton', name: 'Guests', value: 2 },
    { role: 'radio', name: 'Pro', checked: true },
  ]);
  await expect(orca).not.toHaveSpoken([
    { name: 'Gift', checked: true },
    { name: 'Wi-Fi', checked: false },
    { role: 'button', name: /Guests|Pro/ },
  ]);
});
