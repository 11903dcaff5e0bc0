import { afterAll, beforeAll, expect, test } from 'vitest';
import { startDesktop } from '../../src/testing/index.js';
import { CLI, mullion, SIGN_UP } from './support.js';

const CARELESS = `
import gi
gi.require_version('Gtk', '3.0')
from gi.repository import GLib, Gtk
GLib.set_prgname('careless')
window, box = Gtk.Window(title='Careless'), Gtk.Box()
box.add(Gtk.Entry())
box.add(Gtk.Button(label='Skipped', can_focus=False))
window.add(box)
window.show_all()
Gtk.main()`;

let desktop, form, careless;
const inspect = (...args) => mullion(['inspect', ...args], { env: desktop.env });

beforeAll(async () => {
  desktop = await startDesktop();
  careless = await desktop.launch('/usr/bin/python3', ['-c', CARELESS]);
  await careless.snapshot();
  form = await desktop.launch(process.execPath, [SIGN_UP]);
  await form.getByLabel('Password').fill('s3cret');
});
afterAll(() => desktop?.close());

test('lists the programs, and shows the tree of one by name or process id', async () => {
  expect(JSON.parse((await inspect('--json')).stdout)).toEqual([
    { pid: careless.pid, name: 'careless', toolkit: 'gtk' },
    { pid: form.pid, name: 'Sign-up', toolkit: 'Mullion' },
  ]);
  const { stdout } = await inspect('sign');
  expect(stdout).toContain('  checkbox "Subscribe" [not checked]\n');
  expect(stdout).not.toContain('s3cret');
  expect((await inspect(String(careless.pid))).stdout).toContain('button "Skipped"');
});

test('says what there is when the name fits none or several', async () => {
  expect(await inspect('gimp', '--timeout', '0.1')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Cannot find "gimp".*Sign-up/s),
  });
  expect(await inspect('s')).toMatchObject({ code: 1, stderr: expect.stringContaining('2 programs match') });
  expect(await mullion(['inspect'])).toMatchObject({ code: 1, stderr: expect.stringContaining('mullion doctor') });
});

test('audits a running program that is not in front, and a command by every rule', async () => {
  expect(await inspect('careless', '--audit')).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^missing-name: textbox/),
  });
  expect(await inspect('Sign-up', '--audit')).toMatchObject({ code: 0, stdout: expect.stringMatching(/^0 findings/) });
  const { code, stdout } = await mullion(['inspect', '--audit', '--json', '--', '/usr/bin/python3', '-c', CARELESS]);
  expect(code).toBe(1);
  expect(JSON.parse(stdout).findings).toMatchObject([
    { rule: 'missing-name' },
    { rule: 'unreachable', name: 'Skipped' },
  ]);
});

test('prints events as they happen, and ends with the program', async () => {
  const listener = await desktop.launch(process.execPath, [CLI, 'inspect', 'Sign-up', '--events']);
  await listener.waitForOutput('Listening to Sign-up');
  await form.getByRole('textbox', { name: 'Name' }).fill('A');
  await listener.waitForOutput('object:text-changed:insert 0,1 "A" on textbox "Name"');
  await form.getByRole('checkbox').click();
  await listener.waitForOutput('object:state-changed:checked 1 on checkbox "Subscribe"');
  await form.close();
  expect(await listener.waitForExit()).toEqual({ code: 0, signal: null });
});
