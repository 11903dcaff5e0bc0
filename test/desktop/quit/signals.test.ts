import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createApp } from '../../../src/index.js';
import { newFolder, shareDesktop } from '../services/support.js';
import { startForTest } from '../testing/probe.js';
import { endedBy, ID, launchApp } from './support.js';

const desktop = shareDesktop();
const SLOW = `app.on('quit', async (event) => { console.log('saving'); await gate; save(event); })`;

/** Sends SIGTERM, checks that it ends the program, and gives the lines that it printed. */
async function terminated(source: string, options?: Parameters<typeof launchApp>[2]) {
  const program = await launchApp(desktop(), source, options);
  process.kill(program.pid, 'SIGTERM');
  expect(await program.waitForExit()).toEqual(endedBy('SIGTERM'));
  return program.stdout.split('\n').filter(Boolean);
}

test.each(['SIGTERM', 'SIGINT', 'SIGHUP'])('%s waits for the listener, and then ends the process', async (signal) => {
  const program = await launchApp(desktop(), SLOW);
  process.kill(program.pid, signal);
  await program.waitForOutput('saving');
  program.endInput();
  expect(await program.waitForExit()).toEqual(endedBy(signal));
  expect(program.stdout).toBe(`saving\nsaved ${signal}\n`);
});

test('signals are caught only while an open app has a listener', async () => {
  const caught = () => ['SIGTERM', 'SIGINT', 'SIGHUP'].reduce((sum, name) => sum + process.listenerCount(name), 0);
  const before = caught();
  const app = await createApp({ id: ID, name: 'Quit', backend: 'headless', env: desktop().env });
  expect(caught(), 'with no listener').toBe(before);
  const stops = [app.on('quit', () => {}), app.on('quit', () => {})];
  stops[0]!();
  expect(caught(), 'with one left').toBe(before + 3);
  stops[1]!();
  expect(caught(), 'with none left').toBe(before);
  app.on('quit', () => {});
  await app.close();
  app.on('quit', () => {});
  expect(caught(), 'after closing').toBe(before);
});

test('a listener neither holds the process nor hears of an ordinary end', async () => {
  const program = await launchApp(desktop(), `app.on('quit', save); gate.then(() => app.windows[0].close())`);
  program.endInput();
  expect(await program.waitForExit()).toEqual({ code: 0, signal: null });
  expect(program.stdout).toBe('');
});

test('a listener that throws, rejects or hangs is reported, and stops no other', async () => {
  const source = `
    app.on('quit', () => new Promise(() => {}));
    app.on('quit', () => { throw new Error('thrown'); });
    app.on('quit', () => Promise.reject(new Error('rejected')));
    app.on('quit', save)`;
  expect(await terminated(source, { options: 'quitTimeout: 100' })).toEqual([
    'error: thrown',
    'saved SIGTERM',
    'error: rejected',
    'error: Timed out after 100 ms waiting for the "quit" listeners.',
  ]);
});

test('every app of the process is waited for', async () => {
  const program = await launchApp(desktop(), `(await start()).on('quit', () => console.log('other')); ${SLOW}`);
  process.kill(program.pid, 'SIGTERM');
  await program.waitForOutput('saving');
  program.endInput();
  expect(await program.waitForExit()).toEqual(endedBy('SIGTERM'));
  expect(program.stdout).toBe('other\nsaving\nsaved SIGTERM\n');
});

test('further signals, and the echo of Ctrl+C that npm sends, do not cut the save short', async () => {
  const source = `app.on('quit', async (event) => {
    for (const signal of ['SIGINT', 'SIGHUP', 'SIGTERM']) process.emit(signal, signal);
    await gate;
    save(event);
  })`;
  const program = await launchApp(desktop(), source);
  process.kill(program.pid, 'SIGINT');
  program.endInput();
  expect(await program.waitForExit()).toEqual(endedBy('SIGINT'));
  expect(program.stdout).toBe('saved SIGINT\n');
});

test('Ctrl+C again ends the process without waiting', async () => {
  const program = await launchApp(desktop(), SLOW);
  const interrupt = () => {
    try {
      return process.kill(program.pid, 'SIGINT');
    } catch {
      return false;
    }
  };
  await expect.poll(interrupt).toBe(false);
  expect(await program.waitForExit()).toEqual(endedBy('SIGINT'));
  expect(program.stdout).toBe('saving\n');
});

test('a listener may remove itself and close the app', async () => {
  const source = `const stop = app.on('quit', async (event) => { stop(); await app.close(); save(event); })`;
  expect(await terminated(source)).toEqual(['saved SIGTERM']);
});

test.each(['before', 'after'])('listeners that close the app %s another leave it the services', async (order) => {
  const closing = `app.on('quit', () => app.close()); app.on('quit', () => app.close());`;
  const saving = `app.on('quit', async (event) => {
    await new Promise(setImmediate);
    await app.services.preferences.set('a', 1);
    save(event);
  });`;
  expect(await terminated(order === 'before' ? closing + saving : saving + closing)).toEqual(['saved SIGTERM']);
});

test('writes of preferences that nobody awaits are finished', async () => {
  const config = newFolder(desktop());
  const source = `app.on('quit', () => { for (const key of 'abc') void app.services.preferences.set(key, 1); })`;
  await terminated(source, { env: { XDG_CONFIG_HOME: config } });
  const { values } = JSON.parse(readFileSync(join(config, ID, 'preferences.json'), 'utf8'));
  expect(values).toEqual({ a: 1, b: 1, c: 1 });
});

test("the program's own handler is called once, and decides when to end", async () => {
  const source = `
    process.once('SIGTERM', async () => { console.log('own'); await app.close(); process.exit(7); });
    app.on('quit', async (event) => { await gate; await app.services.preferences.set('a', 1); save(event); })`;
  const program = await launchApp(desktop(), source);
  process.kill(program.pid, 'SIGTERM');
  await program.waitForOutput('own');
  program.endInput();
  expect(await program.waitForExit()).toEqual({ code: 7, signal: null });
  expect(program.stdout).toBe('own\nsaved SIGTERM\n');
});

test('a program that outlives one signal saves again at the next', async () => {
  const program = await launchApp(desktop(), `process.on('SIGHUP', () => {}); app.on('quit', save)`);
  process.kill(program.pid, 'SIGHUP');
  await program.waitForOutput('saved SIGHUP');
  process.kill(program.pid, 'SIGTERM');
  expect(await program.waitForExit()).toEqual(endedBy('SIGTERM'));
  expect(program.stdout).toBe('saved SIGHUP\nsaved SIGTERM\n');
});

test('the handler of signal-exit, which npm carries, does not keep the process running', async () => {
  const source = `
    const { execSync } = await import('node:child_process');
    const { realpathSync } = await import('node:fs');
    const npm = realpathSync(execSync('command -v npm', { encoding: 'utf8' }).trim());
    const { onExit } = (await import('node:module')).createRequire(npm)('signal-exit');
    onExit(() => console.log('cleaned up'));
    app.on('quit', save)`;
  expect(await terminated(source, { env: { PATH: process.env.PATH } })).toEqual(['saved SIGTERM', 'cleaned up']);
});

test('a dialog program that dies of the same signal does not cut the save short', async () => {
  const program = await launchApp(desktop(), `${SLOW}; void app.services.files.open({ title: 'Pick' })`);
  await desktop().getByRole('dialog', { name: 'Pick' }).waitFor();
  const ending = program.close('SIGTERM');
  await program.waitForOutput(/error: .*zenity/);
  program.endInput();
  await ending;
  expect(program.stdout).toContain('saved SIGTERM');
});

test('what an input method is still composing reaches the field first', async () => {
  const own = await startForTest({ inputMethod: 'ibus:hangul' });
  const source = `
    const { signal, textField } = await import('mullion');
    const value = signal('');
    const onKeyDown = ({ key }) => console.log(key);
    app.windows[0].close();
    await app.openWindow({ title: 'Field', content: textField({ label: 'Text', value, onKeyDown }) });
    app.on('quit', () => console.log('saved', value.value))`;
  const program = await launchApp(own, source);
  const field = program.getByRole('textbox');
  await field.click();
  const typeWord = async () => {
    await own.keyboard.type('gks ');
    return (await field.state()).text;
  };
  // Keys are plain letters until the app has joined the daemon.
  await expect.poll(typeWord).toContain('한');
  await own.keyboard.type('rmf');
  // It passes the input method after the others, and commits nothing.
  await own.keyboard.press('Shift');
  await program.waitForOutput('Shift');
  process.kill(program.pid, 'SIGTERM');
  await program.waitForExit();
  expect(program.stdout).toMatch(/^saved .*글$/m);
});

test('in a worker, a listener is warned about and the signal is left alone', async () => {
  const worker = `import('mullion').then(async ({ createApp }) => {
    (await createApp({ id: '${ID}', name: 'Worker', backend: 'headless' })).on('quit', () => {});
    setInterval(() => {}, 1000);
  })`;
  const source = `new (await import('node:worker_threads')).Worker(${JSON.stringify(worker)}, { eval: true })`;
  const program = await launchApp(desktop(), source);
  await program.waitForOutput('A worker thread gets no signals');
  process.kill(program.pid, 'SIGTERM');
  expect(await program.waitForExit()).toEqual(endedBy('SIGTERM'));
});

test.each([0, -1, NaN, Infinity, '5'])('a quitTimeout of %o is refused', async (quitTimeout) => {
  const creating = createApp({ id: ID, name: 'Quit', backend: 'headless', quitTimeout: quitTimeout as number });
  await expect(creating).rejects.toThrow('quitTimeout must be');
});
