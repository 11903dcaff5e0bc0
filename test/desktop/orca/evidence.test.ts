import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { type Desktop, matchers, type Orca, type Program, startDesktop } from '../../../src/testing/index.js';

expect.extend(matchers);

const GTK_FORM = fileURLToPath(new URL('../testing/gtk-form.py', import.meta.url));
const BRIEFLY = { timeout: 50 };

let desktop: Desktop;
let orca: Orca;
let form: Program;

beforeAll(async () => {
  desktop = await startDesktop();
  orca = await desktop.startOrca({ braille: { cells: 40 } });
  form = await desktop.launch('/usr/bin/python3', [GTK_FORM]);
  await orca.waitForSpeech({ role: 'textbox', name: 'Name', value: 'old' });
});
afterAll(() => desktop?.close());

test('the braille display follows the text and the caret', async () => {
  await desktop.keyboard.type('né');
  await expect(orca).toHaveBrailled(/Name né \$l$/);
  const cellOfEnd = orca.brailleLines.at(-1)!.text.indexOf('né') + 2;
  await expect.poll(() => orca.brailleLines.at(-1)!.cursor).toBe(cellOfEnd);
  expect(Math.max(...orca.brailleLines.map(({ text }) => text.length))).toBeLessThanOrEqual(40);
  await expect(expect(orca).toHaveBrailled('Name né', BRIEFLY)).rejects.toThrow('Braille up to the last match');
  await expect(expect(orca).not.toHaveBrailled('Name né')).rejects.toThrow('Orca did show');
});

test('a password is in neither record', async () => {
  await desktop.keyboard.press('Tab');
  await orca.waitForSpeech({ role: 'textbox', name: 'Password' });
  await desktop.keyboard.type('zq');
  await expect(orca).toHaveBrailled(/Password ([^\w ])\1 /);
  await expect(orca).not.toHaveBrailled(/[zq]/);
  await expect(orca).not.toHaveSpoken(/[zq]/i);
});

test('an utterance has its time, and is interrupted by a key that comes before a voice would have ended', async () => {
  const before = Date.now();
  await desktop.keyboard.press('Tab', 'Space');
  await expect(orca).toHaveSpoken(/^checked/, { inFull: true });
  await desktop.keyboard.press('Space');
  await orca.waitForSpeech(/^not checked/);
  const utterance = (pattern: RegExp) => orca.utterances.find(({ text }) => pattern.test(text))!;
  expect(utterance(/^Subscribe/).interrupted).toBe(true);
  expect(utterance(/^checked/).interrupted).toBe(false);
  expect(utterance(/^Subscribe/).time).toBeGreaterThanOrEqual(before);
  expect(utterance(/^Subscribe/).time).toBeLessThan(Date.now());
  expect(orca.utterances.map(({ text }) => text)).toEqual(orca.transcript);
});

test('what is interrupted is not spoken in full', async () => {
  const subscribe = { role: 'checkbox', name: 'Subscribe' } as const;
  await desktop.keyboard.press('Tab', 'Shift+Tab', 'Tab');
  const inFull = expect(orca).toHaveSpoken(subscribe, { inFull: true, timeout: 2000 });
  await expect(inFull).rejects.toThrow(/Subscribe.*\(interrupted\)/);
  await expect(orca).toHaveSpoken(subscribe);
});

test("GTK's controls are found by role, name and state, and not by a wrong one", async () => {
  await expect(orca).toHaveSpoken({ role: 'radio', name: 'Free', checked: true });
  await desktop.keyboard.press('Tab', 'Tab', 'Tab');
  await expect(orca).toHaveSpoken([
    { role: 'slider', name: 'Volume', value: 50 },
    { role: 'combobox', name: 'Country', value: 'Chile' },
    { role: 'button', name: 'Item 1' },
  ]);
  await expect(orca).not.toHaveSpoken([
    { name: 'Subscribe', checked: true },
    { role: 'button', name: /Free/ },
    { name: 'Volume', value: 5 },
  ]);
  await expect(expect(orca).not.toHaveSpoken({ name: 'Subscribe', checked: false })).rejects.toThrow('Orca did say');
  await expect(orca.waitForSpeech({ role: 'link' }, BRIEFLY)).rejects.toThrow("Orca to say { role: 'link' }");
});

test('outside a web page Orca has no mode, and takes no browse command', async () => {
  expect(await orca.mode()).toBeUndefined();
  await orca.leaveBrowseMode();
  await expect(orca.setMode('focus')).rejects.toThrow('not on a web page');
  await expect(orca.perform('next-heading')).rejects.toThrow('not on a web page');
});

test('silence passes, and speech fails it, even from an Orca that lags', async () => {
  await expect(orca).toStaySilent(() => desktop.pointer.move(1, 1), { duration: 0 });
  const pid = desktop.pidOf('orca');
  const moveWhileOrcaLags = async () => {
    process.kill(pid, 'SIGSTOP');
    setTimeout(() => process.kill(pid, 'SIGCONT'), 700);
    // By xdotool, since the kit's own keyboard would wait for Orca.
    await desktop.run('xdotool', ['key', 'Tab']);
  };
  await expect(expect(orca).toStaySilent(moveWhileOrcaLags, { duration: 0 })).rejects.toThrow(/Orca said:.*Item 2/s);
});

test('silence does not pass while a program hangs', async () => {
  onTestFinished(() => void process.kill(form.pid, 'SIGCONT'));
  const hang = () => process.kill(form.pid, 'SIGSTOP');
  await expect(expect(orca).toStaySilent(hang, { timeout: 1000 })).rejects.toThrow('silence proves nothing');
});

test('silence does not pass once Orca has ended', async () => {
  const kill = () => process.kill(desktop.pidOf('orca'), 'SIGKILL');
  await expect(expect(orca).toStaySilent(kill)).rejects.toMatchObject({ code: 'unavailable' });
  await expect(expect(orca).not.toHaveSpoken('Error')).rejects.toMatchObject({ code: 'unavailable' });
});

test('an Orca without braille or speech says so, and gives no empty record', async () => {
  await expect(desktop.startOrca({ braille: { cells: 0 } })).rejects.toMatchObject({ code: 'invalid-argument' });
  const mute = await desktop.startOrca({ settings: { enableSpeech: false } });
  expect(() => mute.brailleLines).toThrow('no braille display');
  await expect(mute.speechDuring(() => {})).rejects.toThrow('has its speech off');
});
