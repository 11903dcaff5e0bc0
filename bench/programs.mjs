import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { startDesktop } from 'mullion/testing';

// A copy, or the measured process would share Node's pages with this one, and be charged for only part of them.
const folder = mkdtempSync(join(tmpdir(), 'mullion-bench-'));
export const NODE = join(folder, 'node');
copyFileSync(process.execPath, NODE);
process.on('exit', () => rmSync(folder, { recursive: true }));

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));
export const example = (name, ...args) => [NODE, here(`../dist/examples/${name}.js`), ...args];
export const peer = (name, ...args) => ['/usr/bin/python3', here(`peers/${name}.py`), ...args];

export const FORMS = {
  Mullion: example('sign-up'),
  'Qt 6': peer('qt6'),
  'GTK 3': peer('gtk3', 'form'),
  'GTK 4': ['env', 'GSK_RENDERER=cairo', ...peer('gtk4')],
  Chromium: [
    'chromium',
    `--app=${new URL('peers/form.html', import.meta.url)}`,
    '--window-size=400,582',
    // Its sandbox refuses root. The rest keep it off the network and the keyring, and from offering to restore a session.
    ...'--no-sandbox --test-type --no-first-run --disable-background-networking --disable-component-update --password-store=basic --hide-crash-restore-bubble'.split(
      ' ',
    ),
  ],
};

/** A private desktop passes on none of this process's variables, `NODE_EXTRA_CA_CERTS` included. */
export async function onDesktop(options, use) {
  const desktop = await startDesktop({ size: { width: 1400, height: 900 }, ...options });
  const probe = async (command, ...measures) =>
    JSON.parse(
      await desktop.run('/usr/bin/python3', [here('probe.py'), JSON.stringify({ command, measures })], {
        timeout: 180_000,
      }),
    );
  try {
    return await use(probe, desktop);
  } finally {
    await desktop.close();
  }
}
