import { expect, onTestFinished, test } from 'vitest';
import { startDesktop } from '../../../src/testing/index.js';

const PROGRAM = `
  import { column, createApp } from 'mullion';
  const app = await createApp({ id: 'org.example.First', name: 'First' });
  const window = await app.openWindow({ title: 'First', content: column({ width: 200, height: 100 }) });
  const stop = window.platform.on('frame', ({ pixels }) => {
    stop();
    console.log(Buffer.from(pixels.data.subarray(0, 3)).reverse().toString('hex'));
    window.close();
  });`;

test.each(['x11', 'wayland'])('on %s the very first frame has the scheme that the user chose', async (display) => {
  const desktop = await startDesktop({ display });
  onTestFinished(() => desktop.close());
  const firstColor = () =>
    desktop.run(process.execPath, ['--input-type=module', '--eval', PROGRAM], { cwd: process.cwd() });
  expect(await firstColor()).toBe('f7f7f8\n');
  await desktop.run('dconf', ['write', '/org/gnome/desktop/interface/color-scheme', "'prefer-dark'"]);
  expect(await firstColor()).toBe('232327\n');
});
