import { expect, test } from 'vitest';
import { matchers } from '../../../src/testing/index.js';
import { DISPLAYS, startForTest } from '../testing/probe.js';

expect.extend(matchers);

test.each(DISPLAYS)('the example that draws by itself is read by Orca on %s', async (display) => {
  const desktop = await startForTest({ display, orca: true, scale: 2 });
  const program = await desktop.launch(process.execPath, ['dist/examples/own-canvas.js']);
  await desktop.orca.waitForSpeech('Red check box not checked');
  await desktop.keyboard.press('Space', 'Tab');
  await expect(desktop.orca).toHaveSpoken([/^checked/, 'Amber check box not checked']);
  await program.getByRole('checkbox', { name: 'Amber' }).check();
  await expect(program).toMatchTree(`
    window "Signal lamps"
      checkbox "Red" [checked]
      checkbox "Amber" [checked]
      checkbox "Green" [not checked]
  `);
  const green = program.getByLabel('Green');
  await green.press('Space');
  await expect(desktop.orca).toHaveSpoken('All lamps are lit');
  await expect.poll(async () => (await green.screenshot()).pixelAt(80, 80)).toEqual([51, 209, 122, 255]);
  await expect(program).toPassAudit();
  await desktop.keyboard.press('Escape');
  expect(await program.waitForExit()).toEqual({ code: 0, signal: null });
});
