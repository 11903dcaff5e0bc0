// Installs the built package for arm64, and runs the sign-up form under qemu-user. The desktop and Orca are this machine's.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { makeFolder, removeFolder, ROOT, SIGN_UP, tool, writeFiles } from '../cli/support.js';
import { startForTest } from '../desktop/testing/probe.js';
import { arm64Sysroot } from './sysroot.js';

const LONG = 900_000;
/** For the emulated program. */
const SLOWLY = { timeout: 180_000 };

const top = makeFolder();
const app = join(top, 'app');
/** The arguments that make qemu run Node.js. */
let node;

beforeAll(() => {
  const sysroot = arm64Sysroot();
  // A Raspberry Pi 4's processor: an instruction that is newer than ARMv8.0 stops the program.
  node = ['-cpu', 'cortex-a72', '-L', sysroot, join(sysroot, 'usr/bin/node')];

  const npm = (cwd, ...args) => tool('npm', args, { cwd, env: process.env });
  // A copy, because npm builds the folder that it packs.
  const built = writeFiles(join(top, 'built'), { 'package.json': { ...manifest, scripts: {} } });
  for (const folder of ['dist', 'assets']) cpSync(join(ROOT, folder), join(built, folder), { recursive: true });
  const tarball = join(built, npm(built, 'pack', '--silent').trim());
  writeFiles(app, { 'package.json': { type: 'module' }, 'sign-up.js': readFileSync(SIGN_UP) });
  npm(app, 'install', '--ignore-scripts', '--no-audit', '--cpu=arm64', '--os=linux', '--libc=glibc', tarball);
}, LONG);
afterAll(() => removeFolder(top), LONG);

/** How many pixels stand out from a field's background. Its border and focus ring are left out. */
function inkIn(field) {
  const inside = field.crop({ x: 5, y: 5, width: field.width - 10, height: field.height - 10 });
  const [paper] = inside.pixelAt(inside.width - 1, 0);
  const reds = inside.data.filter((_, at) => at % 4 === 0);
  return reds.filter((red) => Math.abs(red - paper) > 100).length;
}

test('the emulated Node.js is for arm64', { timeout: LONG }, () => {
  expect(tool('qemu-aarch64', [...node, '--print', 'process.arch'])).toBe('arm64\n');
});

test.each(['x11', 'wayland'])(
  'the sign-up form is filled in, drawn and heard on %s',
  { timeout: LONG },
  async (display) => {
    const desktop = await startForTest({ display, orca: true });
    const { keyboard } = desktop;
    const options = { cwd: app, env: { MULLION_BACKEND: display } };
    const program = await desktop.launch('qemu-aarch64', [...node, 'sign-up.js'], options);
    await desktop.orca.waitForSpeech(/Sign-up form/, SLOWLY);

    const name = program.getByRole('textbox', { name: 'Name' });
    await name.waitFor(SLOWLY);
    await program.getByLabel('Password').fill('s3cret', SLOWLY);
    const ink = async () => inkIn(await name.screenshot(SLOWLY));
    await expect.poll(ink, SLOWLY).toBe(0);
    await name.fill('Zoë Lovelace', SLOWLY);
    await program.getByRole('checkbox').check(SLOWLY);
    // A caret alone has some twenty such pixels.
    await expect.poll(ink, SLOWLY).toBeGreaterThan(100);

    await keyboard.press('Tab', 'ArrowDown', 'Tab', 'ArrowRight', 'Tab', 'ArrowDown', 'Tab');
    await keyboard.type('hi');
    await program.getByRole('button', { name: 'Submit' }).click(SLOWLY);
    const [json] = await program.waitForOutput(/^{.*}$/m, SLOWLY);
    expect(JSON.parse(json)).toEqual({
      name: 'Zoë Lovelace',
      password: 's3cret',
      subscribe: true,
      plan: 'Pro',
      volume: 51,
      country: 'Japan',
      notes: 'hi',
    });
    expect(program.stderr).toBe('');
  },
);
