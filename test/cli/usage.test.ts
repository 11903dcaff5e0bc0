import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { mullion } from './support.js';

const COMMANDS = ['new', 'doctor', 'inspect', 'run', 'package'];

test('gives its version, and help for itself and each command', async () => {
  expect(await mullion(['--version'])).toEqual({ code: 0, stdout: `${manifest.version}\n`, stderr: '' });
  const { stdout } = await mullion(['--help']);
  for (const name of COMMANDS) {
    expect(stdout).toContain(`\n  ${name} `);
    expect(await mullion([name, '-h'])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining(`Usage: mullion ${name}`),
    });
  }
});

test.each([
  ['', 'Usage: mullion COMMAND'],
  ['constructor', 'There is no command "constructor"'],
  ['doctor --jsn', 'There is no option --jsn'],
  ['doctor --json=no', '--json takes no value'],
  ['new', 'Name the folder'],
  ['new a --id hello', 'reversed domain name'],
  ['run ls', 'Put "--" before a command'],
  ['run --display mir -- true', 'one of x11, wayland'],
  ['run --size 0x0 -- true', 'whole numbers from 1'],
  ['run --timeout soon -- true', 'a number of seconds'],
  ['run --screenshot --once -- true', '--screenshot needs a value'],
  ['inspect --events', 'Name the program'],
  ['package --format msi', 'There is no format "msi"'],
  ['package --format appimage', 'needs --appimage-runtime'],
])('"mullion %s" is refused with code 2', async (line, message) => {
  const result = await mullion(line.split(' ').filter(Boolean));
  expect(result).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
});
