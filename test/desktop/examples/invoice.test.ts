import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { matchers, startDesktop } from '../../../src/testing/index.js';
import { scratch, tool } from '../../media/support.js';

expect.extend(matchers);

const EXAMPLE = fileURLToPath(new URL('../../../dist/examples/invoice.js', import.meta.url));

test.each(['x11', 'wayland'])(
  'an invoice is filled in and saved through the portal on %s',
  async (display) => {
    const desktop = await startDesktop({ display, orca: true, portal: true });
    onTestFinished(() => desktop.close());
    const program = await desktop.launch(process.execPath, [EXAMPLE]);
    await desktop.orca.waitForSpeech(/Number text/);
    await program.getByRole('textbox', { name: 'Receiver' }).fill('Zoë (Office) & 日本');
    await program.getByRole('button', { name: 'Remove Item 2' }).click();
    await program.getByRole('button', { name: 'Add item' }).click();
    await desktop.orca.waitForSpeech(/Description text/);
    await desktop.keyboard.type('Brass fittings');
    await program.getByRole('group', { name: 'Item 2' }).getByRole('spinbutton', { name: 'Price' }).fill('19.99');
    await desktop.keyboard.press('Tab');
    await expect(program.getByText('€887.99')).toBeVisible();

    const path = join(scratch(), 'my invoice é.pdf');
    await desktop.keyboard.press('Control+s');
    await desktop.fileDialog.choose(path);
    await desktop.orca.waitForSpeech('Saved my invoice é.pdf');
    const text = tool('pdftotext', ['-layout', path, '-']).toString().replace(/\s+/g, ' ');
    expect(text).toMatch(/^ ?Invoice 0042 .* From To Example Joinery Zoë \(Office\) & 日本 /);
    expect(text).toContain(
      'Oak window frame 3 €240.00 €720.00 Brass fittings 1 €19.99 €19.99 ' +
        'Subtotal €739.99 Tax at 20% €148.00 Total €887.99 Page 1 of 1',
    );
    expect(program.stderr).toBe('');
  },
  180_000,
);
