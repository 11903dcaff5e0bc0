import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { connectTo, openWindow, ownDesktop, sharedBuffersOf, suspend, WITH_AND_WITHOUT_MANAGER } from './harness.js';
import { commandWindow } from '../find-window.js';

const launch = (desktop, backend = 'x11') =>
  desktop.launch('node', [fileURLToPath(new URL('program.mjs', import.meta.url))], {
    env: { MULLION_BACKEND: backend },
  });

async function launchFocused(desktop, backend = 'x11') {
  const program = await launch(desktop, backend);
  await program.waitForOutput('focused');
  return program;
}

function command(program, name) {
  program.write(name);
  return program.waitForOutput(`did ${name}`);
}

async function expectExit(program, code = 0) {
  expect({ ...(await program.waitForExit()), stderr: program.stderr }).toEqual({ code, signal: null, stderr: '' });
}

describe.each(WITH_AND_WITHOUT_MANAGER)('%s', (_, options) => {
  test('windows and backends give back their descriptors and shared memory', async () => {
    const desktop = await ownDesktop(options);
    const buffers = () => [process.pid, desktop.pidOf('display')].map(sharedBuffersOf);
    const descriptors = () => readdirSync('/proc/self/fd').length;
    const useBackend = async () => {
      const backend = await connectTo(desktop.env);
      const { window } = await openWindow(desktop, backend);
      for (const width of [310, 320, 330]) {
        window.resize({ width, height: 100 });
        await expect.poll(() => window.size.width).toBe(width);
      }
      await expect.poll(buffers).toEqual([1, 1]);
      window.close();
      await expect.poll(buffers).toEqual([0, 0]);
      // This one is cut off with its first frame and its cursor on the way.
      const last = backend.createWindow({ title: '', size: { width: 50, height: 50 } });
      last.setCursor('wait');
      last.show();
      await new Promise((resolve) => last.on('frame', resolve));
      backend.close();
    };
    const before = descriptors();
    for (let round = 0; round < 3; round++) await useBackend();
    await expect.poll(descriptors).toBeLessThanOrEqual(before);
    await expect.poll(buffers).toEqual([0, 0]);
  });
});

describe('losing the display is an event, after which the program saves its work and ends', () => {
  async function expectOrderlyEnd(program) {
    await expectExit(program);
    expect(program.stdout).toMatch(/display-lost with the window open\nsaved\n$/);
  }

  test.each(['animate', 'cursor'])('when the server dies during "%s"', async (activity) => {
    const desktop = await ownDesktop();
    const program = await launchFocused(desktop);
    if (activity === 'cursor') process.kill(desktop.pidOf('display'), 'SIGSTOP');
    await command(program, activity);
    process.kill(desktop.pidOf('display'), 'SIGKILL');
    await expectOrderlyEnd(program);
  });

  test.each(['x11', 'gtk'])('when the user kills the %s client', async (backend) => {
    const desktop = await ownDesktop({ windowManager: true });
    const program = await launchFocused(desktop, backend);
    await commandWindow(desktop, '^Program$', 'windowkill');
    await expectOrderlyEnd(program);
  });
});

test('a stopped server keeps no program from ending', async () => {
  const desktop = await ownDesktop();
  const closing = await launchFocused(desktop);
  const exiting = await launchFocused(desktop);
  suspend(desktop.pidOf('display'));
  const [waiting, impatient] = await Promise.all([launch(desktop), launch(desktop)]);

  // Each of the four now has a pool thread that waits for the server.
  await Promise.all([command(closing, 'cursor'), command(exiting, 'cursor'), impatient.waitForOutput('connecting')]);
  await command(closing, 'close');
  await expect.poll(() => readFileSync(`/proc/${impatient.pid}/maps`, 'utf8').includes('libxcb.so')).toBe(true);
  for (const program of [exiting, impatient]) {
    process.kill(program.pid, 'SIGUSR2');
    await expectExit(program, 7);
  }
  await expectExit(closing);
  await expectExit(waiting);
  expect(waiting.stdout).toContain(`x11: Timed out after 5000 ms waiting for the X server at ${desktop.env.DISPLAY}.`);
});

test.each(['x11', 'gtk'])('a window that another client destroys is closed, with the %s backend', async (backend) => {
  const desktop = await ownDesktop();
  const program = await launchFocused(desktop, backend);
  await commandWindow(desktop, '^Program$', 'windowclose');
  expect(await program.waitForExit()).toEqual({ code: 0, signal: null });
  expect(program.stdout).toMatch(/focused\nsaved\n$/);
});

// A cursor's pictures fill the socket, and Xlib then waits.
test.each([
  ['goes on', 'SIGCONT', /did cursor\n[^]*saved/],
  ['dies', 'SIGKILL', /display-lost with the window open\n[^]*saved/],
])('GTK waits for a stopped server, and the program ends well if that %s', async (_, signal, output) => {
  const desktop = await ownDesktop();
  const program = await launchFocused(desktop, 'gtk');
  process.kill(desktop.pidOf('display'), 'SIGSTOP');
  program.write('cursor');
  await program.waitForOutput('doing cursor');
  process.kill(desktop.pidOf('display'), signal);
  if (signal === 'SIGCONT') {
    await program.waitForOutput('did cursor');
    program.write('close');
  }
  expect(await program.waitForExit()).toEqual({ code: 0, signal: null });
  expect(program.stdout).toMatch(output);
});
