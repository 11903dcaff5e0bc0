import { fileURLToPath } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { allocatePixels } from '../../../core/pixels.js';
import { mullionError } from '../../support.js';
import { BLUE, colourAt, fill, GREEN, RED } from '../x11/harness.js';
import { commandWindow } from '../find-window.js';

const PEER = fileURLToPath(new URL('peer.py', import.meta.url));
const OURS = [200, 200];
const THEIRS = [900, 200];

export function describeDrags(stage) {
  /** Our window on the left, and a GTK program that deals in `type` on the right. */
  async function openBoth(type = 'UTF8_STRING', payload = 'from GTK') {
    const ours = await stage.open();
    const peer = await stage.launch('/usr/bin/python3', [PEER, type, payload]);
    await peer.waitForOutput('ready');
    if (stage.display === 'x11') {
      await commandWindow(stage.desktop, `^Peer ${peer.pid}$`, 'windowmove', '700', '0');
      await peer.waitForOutput('at 700');
    }
    await expect.poll(() => colourAt(stage.desktop, [800, 300])).toEqual(GREEN);
    onTestFinished(() => stage.desktop.pointer.up());
    return { ...ours, peer };
  }

  /** Moves the pointer about a point until `check` holds, since a drag's news travels only with motion. */
  async function hover([x, y], check) {
    let step = 0;
    await expect.poll(() => stage.desktop.pointer.move(x, y + (step++ % 2)).then(check)).toBeTruthy();
  }

  function acceptDrops(window, { answer = 'copy', read = (data) => data.readText() }: Record<string, unknown> = {}) {
    const seen = { overs: [], leaves: 0, drops: [] };
    window.setDropTarget({
      over: (drag) => (seen.overs.push(drag), answer),
      leave: () => seen.leaves++,
      drop: async ({ data, ...drop }) => seen.drops.push({ ...drop, value: await read(data) }),
    });
    return seen;
  }

  async function dragFromPeer(peer, seen, to = OURS) {
    const { pointer } = stage.desktop;
    await pointer.move(...THEIRS);
    await pointer.down();
    await peer.waitForOutput('pressed');
    await hover([THEIRS[0] - 50, THEIRS[1]], () => peer.stdout.includes('over'));
    // The answer to the first few positions has reached the display by the time that a later one comes.
    await hover(to, () => seen.overs.length > 4);
  }

  /** Presses in our window and starts a drag there. The promise comes wrapped, so that it is not awaited. */
  async function dragFromUs({ window, input }, options) {
    const { pointer } = stage.desktop;
    // sway 1.10 loses a press that comes before it has given the pointer to a new window.
    const before = input.length;
    await hover(OURS, () => input.slice(before).some(({ type }) => type === 'pointermove'));
    await pointer.down();
    await expect.poll(() => input.some(({ type }) => type === 'pointerdown')).toBe(true);
    return { result: window.startDrag(options) };
  }

  const overPeer = (peer, action = 'copy') => hover(THEIRS, () => peer.stdout.split(`over ${action}`).length > 3);

  describe('a drag from a GTK program', () => {
    test('delivers decoded paths, at the right place', async () => {
      const list = '# a comment\r\nfile:///tmp/a%20b.txt\nfile://localhost/tmp/%C3%BC\r\n';
      const { window, peer } = await openBoth('text/uri-list', list);
      const seen = acceptDrops(window, { read: (data) => data.readFiles() });
      await dragFromPeer(peer, seen);
      await stage.desktop.pointer.up();
      await peer.waitForOutput('ended');
      const { x = 0, y = 0 } = window.screenPosition ?? {};
      const position = { x: expect.closeTo(200 - x, -1), y: expect.closeTo(200 - y, -1) };
      const value = ['/tmp/a b.txt', '/tmp/ü'];
      expect(seen.drops).toEqual([{ position, types: ['text/uri-list'], action: 'copy', value }]);
      expect(seen.leaves).toBe(0);
      expect(peer.stdout).not.toMatch(/deleted|failed/);
    });

    test('has the source delete what was moved', async () => {
      const { window, peer } = await openBoth();
      const seen = acceptDrops(window, { answer: 'move' });
      // XDND sources tell of the one action that the keys ask for.
      await stage.desktop.keyboard.down('Shift');
      onTestFinished(() => stage.desktop.keyboard.up('Shift'));
      await dragFromPeer(peer, seen);
      await stage.desktop.pointer.up();
      // On Wayland GTK 3 does not pass on our request to delete.
      await peer.waitForOutput(stage.backend === 'gtk' && stage.display === 'wayland' ? 'ended' : 'deleted');
      expect(seen.drops).toMatchObject([{ action: 'move', value: 'from GTK' }]);
    });

    test('only leaves a target that refuses it', async () => {
      const { window, peer } = await openBoth();
      const seen = acceptDrops(window, { answer: [] });
      await dragFromPeer(peer, seen);
      await stage.desktop.pointer.up();
      await peer.waitForOutput('ended');
      await expect.poll(() => seen.leaves).toBe(1);
      expect(seen.drops).toEqual([]);
    });

    test('leaves when its source crashes', async () => {
      const { window, peer } = await openBoth();
      const seen = acceptDrops(window);
      await dragFromPeer(peer, seen);
      await peer.close('SIGKILL');
      await expect.poll(() => seen.leaves).toBe(1);
    });
  });

  describe('a drag of ours', () => {
    test('copies files to a GTK program, with an image under the pointer and no pointerup', async () => {
      const both = await openBoth('text/uri-list');
      const pixels = allocatePixels({ width: 80, height: 80 });
      fill(pixels, BLUE);
      const image = { pixels, hotspot: { x: 40, y: 40 } };
      const { result } = await dragFromUs(both, { content: { files: ['/tmp/a b'] }, image });
      await overPeer(both.peer);
      // sway 1.7 ignores the hotspot, so there the point is one that the image covers either way.
      const covered = stage.display === 'x11' ? [865, 165] : [935, 235];
      await hover(THEIRS, async () => String(await colourAt(stage.desktop, covered)) === String(BLUE));
      await stage.desktop.pointer.up();
      expect(await result).toBe('copy');
      await both.peer.waitForOutput(String.raw`received copy "file:///tmp/a%20b\r\n"`);
      await expect.poll(() => colourAt(stage.desktop, covered)).not.toEqual(BLUE);
      const types = both.input.map(({ type }) => type);
      expect(new Set(types.slice(types.indexOf('pointerdown') + 1))).toEqual(new Set(['pointerleave']));
    });

    test('moves text to a GTK program', async () => {
      const both = await openBoth();
      const { result } = await dragFromUs(both, { content: { text: 'Grüße' }, actions: ['move'] });
      await overPeer(both.peer, 'move');
      await stage.desktop.pointer.up();
      expect(await result).toBe('move');
      await both.peer.waitForOutput('received move "Grüße"');
    });

    test('ends with nothing over a program that takes other types', async () => {
      const both = await openBoth('image/png');
      const { result } = await dragFromUs(both, { content: { text: 'no' } });
      await stage.desktop.pointer.move(...THEIRS);
      await stage.desktop.pointer.up();
      expect(await result).toBeUndefined();
      expect(both.peer.stdout).not.toContain('received');
    });

    test('is cancelled by its signal, after which clicks work again', async () => {
      const both = await openBoth();
      const cancelling = new AbortController();
      const { result } = await dragFromUs(both, { content: { text: 'no' }, signal: cancelling.signal });
      await overPeer(both.peer);
      cancelling.abort();
      expect(await result).toBeUndefined();
      // A release that the display hears of first is a drop.
      await expect.poll(() => both.peer.stdout.split('over').at(-1)).toContain('left');
      await stage.desktop.pointer.up();
      const clicked = () => both.input.some(({ type }) => type === 'pointerup');
      await expect.poll(() => stage.desktop.pointer.click(...OURS).then(clicked)).toBe(true);
      expect(both.peer.stdout).not.toContain('received');
      expect(await colourAt(stage.desktop, [100, 100])).toEqual(RED);
    });

    test('drops on our own window, and needs a held button', async () => {
      const ours = await stage.open();
      const content = { text: 'own', data: { 'application/x-late': async () => 'late' } };
      await expect(ours.window.startDrag({ content })).rejects.toEqual(mullionError('invalid-state', /button/));
      const seen = acceptDrops(ours.window, { read: async (data) => String(await data.read('application/x-late')) });
      const { result } = await dragFromUs(ours, { content });
      await hover([300, 300], () => seen.overs.length > 4);
      await stage.desktop.pointer.up();
      expect(await result).toBe('copy');
      expect(seen.drops).toMatchObject([{ value: 'late', types: ['application/x-late', 'text/plain'] }]);
    });
  });
}
