import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startDesktop } from '../../../src/testing/index.js';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
const OPEN_FORM = `const { window } = await import('./dist/examples/sign-up.js');`;

/** How often the kernel has taken the main thread off a processor, which it does after each wake-up. */
function switchesOf(pid) {
  const [main] = readdirSync(`/proc/${pid}/task`).sort((a, b) => a - b);
  return readFileSync(`/proc/${pid}/task/${main}/status`, 'utf8')
    .match(/ctxt_switches:\s+\d+/g)
    .join();
}

describe.each(['x11', 'wayland'])('the form on %s', (display) => {
  async function launch(source, before = () => {}) {
    const desktop = await startDesktop({ display });
    onTestFinished(() => desktop.close());
    await before(desktop);
    return {
      desktop,
      program: await desktop.launch(process.execPath, ['--input-type=module', '--eval', OPEN_FORM + source], {
        cwd: ROOT,
      }),
    };
  }

  test('never wakes once the caret rests', async () => {
    const { program } = await launch(`window.platform.on('focus', () => console.log('ready'));`);
    await program.waitForOutput('ready');
    const wokenWithin = async (time) => switchesOf(program.pid) !== (await setTimeout(time), switchesOf(program.pid));
    await expect.poll(() => wokenWithin(5000), { timeout: 50_000 }).toBe(false);
    expect(program.isRunning).toBe(true);
  });

  test('takes keys while the accessibility bus hangs, and ends by itself when closed', async () => {
    const source = `
      window.platform.on('focus', () => console.log('ready'));
      window.platform.on('keyup', ({ key }) => key === 'Escape' && window.close());`;
    const { desktop, program } = await launch(source, (started) =>
      process.kill(started.pidOf('accessibility-bus'), 'SIGSTOP'),
    );
    await program.waitForOutput('ready');
    await desktop.keyboard.press('A', 'Enter');
    await program.waitForOutput('"name":"A"');
    await desktop.keyboard.press('Escape');
    expect(await program.waitForExit({ timeout: 10_000 })).toMatchObject({ code: 0 });
    expect(program.stderr).toBe('');
  });
});
