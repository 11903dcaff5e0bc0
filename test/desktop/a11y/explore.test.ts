import { test } from 'vitest';
import { setTimeout as sleep } from 'node:timers/promises';
import { startDesktop } from '../../../src/testing/index.js';
import { openForm } from './open-form.js';
test.each(['x11', 'wayland'] as const)('%s', async (display) => {
  const desktop = await startDesktop({ display, orca: true });
  try {
    const { form } = await openForm(desktop);
    let n = 0;
    const out: string[] = [];
    const show = async (k: string, ms = 450) => {
      await sleep(ms);
      out.push(k + ' => ' + JSON.stringify(desktop.orca.transcript.slice(n)));
      n = desktop.orca.transcript.length;
    };
    await show('start', 2000);
    for (const k of 'A d a Backspace ArrowLeft Tab p W Backspace w Tab Space Space Tab ArrowDown Tab ArrowRight ArrowLeft Tab ArrowDown Enter ArrowDown Enter Tab h i Enter ArrowUp Tab Space Tab Insert+t NumpadEnter Numpad8 Numpad9 Numpad9'.split(
      ' ',
    )) {
      await desktop.keyboard.press(k);
      await show(k);
    }
    console.log(out.join('\n'), desktop.orca.program.stderr, form.name.description.text);
  } finally {
    await desktop.close();
  }
});
