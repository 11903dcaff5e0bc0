import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { startDesktop } from '../../../src/testing/index.js';
import { hear } from '../wording.js';

const PROGRAM = fileURLToPath(new URL('order-form.mjs', import.meta.url));
const TOO_MUCH = 'Enter a number up to 5000.';

/** What is typed, and what Orca then says. Enter presses the button that validates. */
const WALK = [
  ['\n', 'Fill in this field.'],
  ['\n', 'Name: Fill in this field.'],
  ['Ada\t7,500\t', `Amount: ${TOO_MUCH}`],
  // Back at once, while a newer Orca remembers the field as it was.
  ['\n', /^Amount.*spin button/, 'invalid entry', TOO_MUCH],
  ['\n', `Amount: ${TOO_MUCH}`],
];
const WALK_ON = [
  ['1,250.5\n', /^Plan/, 'Choose an option.'],
  ['\n', 'Plan: Choose an option.'],
  [' \n', 'Terms check box', 'invalid entry', 'Tick this box to go on.'],
  [' \n'],
];

test("Orca says each of a form's errors in turn, and the app gets only valid values", async () => {
  const desktop = await startDesktop({ orca: true });
  onTestFinished(() => desktop.close());
  const program = await desktop.launch(process.execPath, [PROGRAM]);
  const walk = async (steps) => {
    for (const [text, ...speech] of steps) {
      await desktop.keyboard.type(text);
      await hear(desktop.orca, ...speech);
    }
  };
  await hear(desktop.orca, /^Name/);
  await walk(WALK);
  await desktop.keyboard.press('Control+a');
  await walk(WALK_ON);
  await program.waitForOutput('}');
  expect(JSON.parse(program.stdout)).toEqual({ name: 'Ada', amount: 1250.5, plan: 'Free', terms: true });
  expect(program.stderr).toBe('');
});
