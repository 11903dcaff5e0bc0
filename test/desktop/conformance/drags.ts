// The tests of transfers go through each case on openbox and sway. These show that the other compositors agree.
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { GREEN } from '../x11/harness.js';
import { SCREEN } from './displays.js';

const PEER = fileURLToPath(new URL('../transfer/peer.py', import.meta.url));
const PEER_SIZE = { width: 500, height: 500 };

export function dragTests(stage) {
  async function openPeer() {
    const env = { ...stage.env, NO_AT_BRIDGE: '1' };
    const peer = await stage.desktop.launch('/usr/bin/python3', [PEER, 'UTF8_STRING', 'from GTK'], { env });
    onTestFinished(() => peer.close('SIGKILL'));
    onTestFinished(() => stage.desktop.pointer.up());
    await peer.waitForOutput('ready');
    let bounds;
    await stage.until(async () => (bounds = await stage.find({ colour: GREEN }))).toMatchObject(PEER_SIZE);
    return { peer, bounds };
  }

  /** A drag's news travels only with motion. */
  function hover([x, y], check) {
    let step = 0;
    return stage.until(() => stage.desktop.pointer.move(x, y + (step++ % 2)).then(check)).toBe(true);
  }

  test('a GTK program drops text on a window', async () => {
    const { pointer } = stage.desktop;
    const main = await stage.open();
    main.window.setMaximized(true);
    await stage.until(() => stage.find(main)).toMatchObject({ width: SCREEN.width });
    const seen = { overs: 0, drops: [] };
    main.window.setDropTarget({
      over: () => (seen.overs++, 'copy'),
      drop: async ({ data }) => seen.drops.push(await data.readText()),
    });
    const { peer, bounds } = await openPeer();
    await pointer.move(bounds.x + 250, bounds.y + 250);
    await pointer.down();
    await peer.waitForOutput('pressed');
    await hover([bounds.x + 200, bounds.y + 250], () => peer.stdout.includes('over'));
    await hover([bounds.x > 100 ? 50 : SCREEN.width - 50, 300], () => seen.overs > 4);
    await pointer.up();
    await stage.until(() => seen.drops).toEqual(['from GTK']);
    await peer.waitForOutput('ended');
  });

  test('a window drops text on a GTK program', async () => {
    const { pointer } = stage.desktop;
    await stage.connect();
    const { peer, bounds } = await openPeer();
    const main = await stage.show(stage.create({ size: { width: 150, height: 80 } }));
    await pointer.move(...stage.at(main, 75, 40));
    await pointer.down();
    await stage.until(() => main.inputOf('pointerdown')).toHaveLength(1);
    const result = main.window.startDrag({ content: { text: 'Grüße' } });
    const uncovered = [bounds.x + 250, bounds.y + (main.bounds.y > bounds.y + 210 ? 20 : 480)];
    await hover(uncovered, () => peer.stdout.split('over copy').length > 3);
    await pointer.up();
    expect(await result).toBe('copy');
    await peer.waitForOutput('received copy "Grüße"');
  });
}
