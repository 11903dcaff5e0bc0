import { fileURLToPath } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { matchers, startDesktop } from '../../../src/testing/index.js';
import { hear } from '../wording.js';

expect.extend(matchers);

const EXAMPLE = fileURLToPath(new URL('../../../dist/examples/sign-up.js', import.meta.url));

const radio = (name) => ({
  43: [new RegExp(`^${name}\\.$`), /^selected radio button$/],
  47: [new RegExp(`^${name} selected radio button\\.$`)],
});

/** Each key, and what Orca says after it for the same form in GTK 3. */
const WALK = [
  ['A', { 43: [/^A$/], 51: [/^a$/] }],
  ['d', 'd'],
  ['a', 'a'],
  ['Backspace', 'backspace', 'a'],
  ['ArrowLeft', 'd'],
  ['Tab', 'tab', 'Password password text.'],
  ['p', '•'],
  ['w', '•'],
  ['Tab', 'Subscribe check box not checked.'],
  ['Space', 'space', 'checked'],
  ['Space', 'space', 'not checked'],
  ['Space', 'space', 'checked'],
  ['Tab', 'tab', radio('Free')],
  ['ArrowDown', radio('Pro')],
  ['Tab', 'tab', { 43: [/^Volume horizontal slider 50\.$/], 47: [/^Volume horizontal slider 50 50 percent\.$/] }],
  ['ArrowRight', '51'],
  ['ArrowLeft', '50'],
  ['Tab', 'tab', { 43: [/^Country combo box\.$/, /^Chile\.$/], 47: [/^Country combo box Chile\.$/] }],
  ['ArrowDown', 'Japan.'],
  ['Tab', 'tab', 'Notes text.'],
  ['h', 'h'],
  ['i', 'i'],
  ['Enter', 'return'],
  ['ArrowUp', 'hi'],
  ['Tab', 'tab', 'Submit push button.'],
  ['Space', 'space'],
  ['Tab', 'tab', /^Name text/, /selected/],
];

const exactly = (utterance) =>
  typeof utterance === 'string' ? new RegExp(`^${utterance.replaceAll('.', '\\.')}$`, 'm') : utterance;

describe.each([
  ['x11', 'x11'],
  ['wayland', 'wayland'],
  ['gtk', 'x11'],
  ['gtk', 'wayland'],
])('the sign-up form with the %s backend on %s', (backend, display) => {
  async function open() {
    const desktop = await startDesktop({ display, orca: true });
    onTestFinished(() => desktop.close());
    const program = await desktop.launch(process.execPath, [EXAMPLE], { env: { MULLION_BACKEND: backend } });
    await hear(desktop.orca, 'Sign-up form frame.');
    await hear(desktop.orca, 'Name text.');
    return { desktop, program };
  }

  test('is filled in by keyboard, and Orca says what it says for GTK', async () => {
    const { desktop, program } = await open();
    for (const [key, ...utterances] of WALK) {
      await desktop.keyboard.press(key);
      await hear(desktop.orca, ...utterances.map(exactly));
    }
    const [json] = await program.waitForOutput(/^{.*}$/m);
    expect(json).toBe(
      '{"name":"Ad","password":"pw","subscribe":true,"plan":"Pro","volume":50,"country":"Japan","notes":"hi\\n"}',
    );
    expect(desktop.orca.transcript.filter((utterance) => /^[pw]$|\bpw\b/.test(utterance))).toEqual([]);
    expect(program.stderr).toBe('');
  });

  test('is filled in by pointer', async () => {
    const { desktop, program } = await open();
    await program.getByRole('textbox', { name: 'Name' }).fill('Zoë');
    await program.getByLabel('Password').fill('s3cret');
    await program.getByRole('checkbox').click();
    await desktop.orca.waitForSpeech(/Subscribe check box/);
    await program.getByRole('radio', { name: 'Pro' }).click();
    await program.getByRole('slider').dragTo(program.getByRole('radio', { name: 'Free' }));
    await program.getByRole('combobox').click();
    await program.getByRole('option', { name: 'Kenya' }).click();
    await desktop.orca.waitForSpeech(/Kenya/);
    await program.getByRole('button', { name: 'Submit' }).click();
    const [json] = await program.waitForOutput(/^{.*}$/m);
    const form = JSON.parse(json);
    expect(form).toMatchObject({ name: 'Zoë', password: 's3cret', subscribe: true, plan: 'Pro', country: 'Kenya' });
    expect(form.volume).toBeLessThan(10);
    expect(await program.snapshot()).not.toContain('s3cret');
    expect(program.stderr).toBe('');
  });
});
