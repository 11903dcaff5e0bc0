import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { column, openPlayer, renderToPixels, signal, video, videoPlayer } from '../../src/index.js';
import { countDescriptors, mullionError, runScript } from '../support.js';
import { appearance, show } from '../views/harness.js';
import { hue, makeClip, rgbaAt, scratch, serve, showLoaded, tool } from './support.js';

const folder = mkdtempSync(join(tmpdir(), 'mullion-video-'));
afterAll(() => rmSync(folder, { recursive: true }));
const CLIP = makeClip(folder);
const launch = (pipeline) => tool('gst-launch-1.0', ['-q', ...pipeline.split(' ')]);

describe('the video view', () => {
  const flat = (pixel, width = 8, height = 8) => ({
    width,
    height,
    data: Buffer.alloc(4 * width * height, Buffer.from(pixel)),
  });

  test.each([
    ['RGBA', 'rgba'],
    ['BGRA', 'bgra'],
    ['RGB', 'rgb'],
  ])('shows %s frames from another program', async (name, format) => {
    // At this width, rows of RGB are padded.
    const data = launch(
      `videotestsrc num-buffers=1 pattern=smpte100 ! video/x-raw,format=${name},width=71,height=9 ! fdsink`,
    );
    const frame = { width: 71, height: 9, format, data, stride: data.length / 9 };
    const pixels = await renderToPixels(video({ frame, description: 'Bars' }));
    expect([5, 15, 25, 35, 45, 55, 65].map((x) => hue(rgbaAt(pixels, x, 8)))).toEqual([
      'rgb',
      'rg',
      'gb',
      'g',
      'rb',
      'r',
      'b',
    ]);
  });

  test('skips gaps between rows', async () => {
    const data = Uint8Array.of(255, 0, 0, 255, 9, 9, 0, 0, 255, 255);
    const pixels = await renderToPixels(
      video({ frame: { width: 1, height: 2, stride: 6, data }, description: 'Dots' }),
    );
    expect([...pixels.data]).toEqual([255, 0, 0, 255, 0, 0, 255, 255]);
  });

  test('draws only the newest of many frames, and only its own area', async () => {
    const frame = signal(flat([255, 0, 0, 255]));
    const ui = await show(column({ padding: 10 }, video({ frame, description: 'Camera' })));
    const before = ui.output().frameCount;
    for (let green = 0; green <= 255; green++) frame.value = flat([0, green, 0, 255]);
    expect(await ui.colorAt({ x: 14, y: 14 })).toBe('#00ff00');
    expect(ui.output().frameCount - before).toBe(1);
    expect(ui.output().damage).toEqual([{ x: 10, y: 10, width: 8, height: 8 }]);
    expect(ui.names('video')).toEqual(['Camera']);
  });

  test('follows a change of size, with black bars', async () => {
    const frame = signal(undefined);
    const ui = await show(video({ frame, description: 'Camera' }), { width: 40, height: 40 });
    const colors = async () => [await ui.colorAt({ x: 2, y: 20 }), await ui.colorAt({ x: 20, y: 2 })];
    expect(await colors()).toEqual(['#000000', '#000000']);
    frame.value = flat([255, 0, 0, 255], 8, 4);
    expect(await colors()).toEqual(['#ff0000', '#000000']);
    frame.value = flat([255, 0, 0, 255], 4, 8);
    expect(await colors()).toEqual(['#000000', '#ff0000']);
  });

  test('reports a bad frame, and goes on with the next', async () => {
    expect(() => video({ frame: undefined })).toThrow(mullionError('invalid-argument', /needs a description/));
    const frame = signal(flat([255, 0, 0, 255]));
    const ui = await show(video({ frame, description: 'Camera' }));
    frame.value = { width: 8, height: 8, data: new Uint8Array(10) };
    await ui.settle();
    expect(ui.errors.splice(0)[0]).toEqual(mullionError('invalid-argument', /needs 256 bytes, not 10/));
    frame.value = flat([0, 0, 255, 255]);
    expect(await ui.colorAt({ x: 4, y: 4 })).toBe('#0000ff');
  });
});

describe('a player', () => {
  const colorOf = ({ data }) => hue([data[2], data[1], data[0]]);
  async function open(source = CLIP, options = {}) {
    const player = await openPlayer(source, options);
    onTestFinished(() => player.close());
    let seen = '';
    player.frame.subscribe((frame) => frame && !seen.endsWith(colorOf(frame)) && (seen += colorOf(frame)));
    return { player, seen: () => seen };
  }

  test('opens paused on the first frame, plays to the end, and plays again', async () => {
    const { player, seen } = await open();
    expect([player.state.value, player.position.value, player.duration.value, seen()]).toEqual(['paused', 0, 3, 'r']);
    expect(player.frame.value).toMatchObject({ width: 64, height: 48, format: 'bgra' });
    await player.play();
    await expect.poll(() => player.state.value).toBe('ended');
    expect([seen(), player.position.value]).toEqual(['rgb', 3]);
    await player.play();
    await expect.poll(seen).toMatch(/^rgbr/);
  });

  test('seeks while paused, and the last of many seeks wins', async () => {
    const { player, seen } = await open();
    await player.seek(2.5);
    expect([seen(), player.position.value, player.state.value]).toEqual(['rb', 2.5, 'paused']);
    await Promise.all([0.1, 0.5, 2.9, 1.5].map((time) => player.seek(time)));
    expect([seen(), player.position.value]).toEqual(['rbg', 1.5]);
    await expect(player.seek(NaN)).rejects.toEqual(mullionError('invalid-argument'));
  });

  test('stays where it is paused, while another plays on', async () => {
    const [{ player }, { player: other }] = [await open(), await open()];
    await player.play();
    await expect.poll(() => player.position.value).toBeGreaterThan(0.1);
    await player.pause();
    const [position, frame] = [player.position.value, player.frame.value];
    await other.play();
    await expect.poll(() => other.position.value).toBeGreaterThan(0.6);
    expect(player.position.value).toBe(position);
    expect(player.frame.value).toBe(frame);
  });

  test('loops, also from a seek past the end', async () => {
    const { player, seen } = await open(CLIP, { loop: true });
    await player.seek(2.7);
    await player.play();
    await expect.poll(seen).toMatch(/^rbr/);
    await player.seek(99);
    await expect.poll(() => player.position.value).toBeLessThan(2);
    expect(player.state.value).toBe('playing');
    player.loop.value = false;
    await player.seek(99);
    await expect.poll(() => player.state.value).toBe('ended');
  });

  test('plays from a web server', async () => {
    const { origin } = await serve((_, response) => response.end(readFileSync(CLIP)));
    const { player, seen } = await open(new URL(`${origin}/clip`));
    await player.play();
    await expect.poll(seen).toMatch(/^rg/);
  });

  test('plays sound alone', async () => {
    const path = join(scratch(), 'silence.wav');
    launch(`audiotestsrc wave=silence num-buffers=20 ! wavenc ! filesink location=${path}`);
    const { player } = await open(path, { muted: true });
    await player.play();
    await expect.poll(() => player.state.value).toBe('ended');
    expect(player.frame.value).toBeUndefined();
  });

  test('turns a film that was shot sideways', async () => {
    const path = join(scratch(), 'phone.mov');
    launch(`videotestsrc num-buffers=2 ! video/x-raw,width=64,height=48 ! jpegenc ! qtmux ! filesink location=${path}`);
    const movie = readFileSync(path);
    const quarterTurn = [0, 0x10000, 0, -0x10000, 0];
    quarterTurn.forEach((entry, nth) => movie.writeInt32BE(entry, movie.lastIndexOf('tkhd') + 44 + 4 * nth));
    writeFileSync(path, movie);
    expect((await open(path)).player.frame.value).toMatchObject({ width: 48, height: 64 });
  });

  test('says why it cannot open something, and keeps tokens to itself', async () => {
    const [text, unknown] = ['notes.webm', 'unknown.webm'].map((name) => join(scratch(), name));
    writeFileSync(text, 'Some words, and then some more words, which are not a film.\n'.repeat(9));
    writeFileSync(unknown, readFileSync(CLIP, 'latin1').replace('V_VP8', 'V_XYZ'), 'latin1');
    const { origin } = await serve((_, response) => response.writeHead(404).end());
    await expect(openPlayer(join(folder, 'gone.webm'))).rejects.toEqual(mullionError('unavailable', /gone\.webm/));
    await expect(openPlayer(text)).rejects.toEqual(mullionError('damaged', /notes\.webm/));
    await expect(openPlayer(unknown)).rejects.toEqual(mullionError('missing-library', /gstreamer1\.0-libav/));
    await expect(openPlayer(`${origin}/a?token=s3cret`)).rejects.toEqual(mullionError('unavailable', /^(?!.*s3cret)/s));
    await expect(openPlayer(7)).rejects.toEqual(mullionError('invalid-argument'));
  });

  test('gives up opening when it is told to', async () => {
    const wanted = new AbortController();
    const { origin } = await serve(() => wanted.abort());
    await expect(openPlayer(origin, { signal: wanted.signal })).rejects.toMatchObject({ name: 'AbortError' });
  });

  test('lets go of everything when it is closed, even in the middle of a call', async () => {
    await (await openPlayer(CLIP)).close();
    const before = countDescriptors();
    for (let round = 0; round < 10; round++) {
      const player = await openPlayer(CLIP);
      const calls = [player.play(), player.seek(1)];
      await (round % 2 ? calls[0] : undefined);
      await Promise.all([...calls, player.close(), player.close()]);
      expect(player.state.value).toBe('closed');
      await expect(player.play()).rejects.toEqual(mullionError('invalid-state'));
    }
    await expect.poll(countDescriptors).toBeLessThanOrEqual(before);
  });

  test('keeps a program running only while it plays', async () => {
    const output = await runScript(`
      import { openPlayer } from 'mullion';
      const player = await openPlayer(${JSON.stringify(CLIP)});
      await player.seek(2.7);
      await player.play();
      process.on('exit', () => console.log(player.state.value));`);
    expect(output).toBe('ended\n');
  });

  test('names the packages when GStreamer has no plug-ins, or is not there', async () => {
    const attempt = `await (await import('mullion')).openPlayer('a.webm').catch((error) => console.log(error.code, error.message));`;
    const empty = scratch();
    const bare = `Object.assign(process.env, { GST_PLUGIN_SYSTEM_PATH_1_0: '${empty}', GST_REGISTRY_1_0: '${empty}/registry' });`;
    expect(await runScript(bare + attempt)).toMatch(/^missing-library .*playbin.*gstreamer1\.0-plugins-base.*Fedora/);
    writeFileSync(join(empty, 'libgstreamer-1.0.so.0'), '');
    vi.stubEnv('LD_LIBRARY_PATH', empty);
    onTestFinished(() => vi.unstubAllEnvs());
    expect(await runScript(attempt)).toMatch(
      /^missing-library .*gstreamer1\.0-plugins-base.*gstreamer1-plugins-base.*Fedora/,
    );
  });

  test('chooses the decoders of a preferred plug-in that is ranked too low', async () => {
    // VA-API needs a GPU, so the software decoder stands in for it.
    const output = await runScript(`
      import { openPlayer } from 'mullion';
      import { preferDecodersOf } from './dist/src/video/gstreamer.js';
      process.env.GST_PLUGIN_FEATURE_RANK = 'vp8dec:NONE,avdec_vp8:NONE,vavp8dec:NONE,vaapidecodebin:NONE';
      const attempt = () => openPlayer(${JSON.stringify(CLIP)}).then(({ frame }) => frame.value.width, ({ code }) => code);
      console.log(await attempt(), preferDecodersOf(['absent', 'vpx']) > 0, await attempt());`);
    expect(output).toBe('missing-library true 64\n');
  });
});

describe('the player view', () => {
  const SCREEN = { x: 160, y: 100 };
  async function open(props = {}, app = {}) {
    const players = [];
    const view = videoPlayer({
      source: CLIP,
      description: 'Colours',
      width: 320,
      onOpen: (player) => players.push(player),
      ...props,
    });
    return { ...(await showLoaded(view, { app })), players };
  }

  test('is worked by keyboard', async () => {
    const ui = await open();
    const [player] = ui.players;
    expect([ui.focused(), hue(await ui.colorAt(SCREEN))]).toEqual(['button Play', 'r']);
    ui.press('Tab', 'ArrowRight', 'ArrowRight');
    await expect.poll(async () => hue(await ui.colorAt(SCREEN))).toBe('b');
    expect(ui.state('slider', 'Position').value).toMatchObject({ current: 2, max: 3, text: '0:02 of 0:03' });
    ui.press('Tab', 'Space');
    expect([ui.focused(), player.muted.value]).toEqual(['button Unmute', true]);
    ui.press('Shift+Tab', 'Shift+Tab', 'Space');
    expect([ui.focused(), player.state.value]).toEqual(['button Pause', 'playing']);
    await expect.poll(ui.focused).toBe('button Play');
  });

  test('has its controls disabled until it has a source', async () => {
    const source = signal(undefined);
    const ui = await open({ source });
    expect(ui.state('button', 'Play').disabled).toBe(true);
    source.value = CLIP;
    await ui.loaded();
    expect(ui.state('button', 'Play').disabled).toBeUndefined();
  });

  test('starts by itself, but not under reduced motion', async () => {
    expect((await open({ autoplay: true })).players[0].state.value).toBe('playing');
    const settings = appearance();
    settings.reducedMotion.value = true;
    expect((await open({ autoplay: true }, { services: { appearance: settings } })).players[0].state.value).toBe(
      'paused',
    );
  });

  test('closes its player with its source or its window, and shows an error', async () => {
    const [source, onError] = [signal(CLIP), vi.fn()];
    const ui = await open({ source, onError, loop: true, controls: false });
    expect([ui.names('button'), ui.players[0].loop.value]).toEqual([[], true]);
    source.value = join(folder, 'gone.webm');
    await ui.loaded();
    expect(onError.mock.calls).toEqual([[mullionError('unavailable')]]);
    expect(ui.state('video', 'Colours').description).toMatch(/Cannot play/);
    source.value = CLIP;
    await ui.loaded();
    expect(hue(await ui.colorAt(SCREEN))).toBe('r');
    ui.window.close();
    expect(ui.players.map((player) => player.state.value)).toEqual(['closed', 'closed']);
  });
});
