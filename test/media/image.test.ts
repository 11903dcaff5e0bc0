import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test, vi } from 'vitest';
import { libraryFor } from '../../src/images/library.js';
import { column, image, label, renderToPixels, scrollView, signal } from '../../src/index.js';
import { mullionError, runScript } from '../support.js';
import { appearance, show } from '../views/harness.js';
import { convert, decoders, halves, hue, rgbaAt, scratch, serve, showLoaded, solid } from './support.js';

const svg = (body, size = 'width="40" height="20"') =>
  Buffer.from(
    `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" ${size}>${body}</svg>`,
  );
const SVG_HALVES = svg('<path d="M0 0h20v20H0z" fill="red"/><path d="M20 0h20v20H20z" fill="blue"/>');
const picture = (source, props = {}) => image({ source, description: 'Flag', ...props });
const draw = (source, props = {}, options = {}) =>
  renderToPixels(picture(source, props), { background: '#000', ...options });
const summary = (pixels) => [pixels.width, pixels.height, hue(rgbaAt(pixels, 5, 10)), hue(rgbaAt(pixels, 35, 10))];
const MIDDLE = { x: 4, y: 4 };

describe('formats and sources', () => {
  test.each(['png', 'jpeg', 'webp', 'gif', 'svg'])('shows %s at its own size', async (format) => {
    expect(summary(await draw(format === 'svg' ? SVG_HALVES : halves(format)))).toEqual([40, 20, 'r', 'b']);
  });

  test('takes paths and file:, data: and http: addresses', async () => {
    const [bytes, path] = [halves('png'), join(scratch(), 'a: #1 100%.PNG')];
    writeFileSync(path, bytes);
    const { origin } = await serve((_, response) => response.end(bytes));
    const encoded = [`data:image/png;base64,${bytes.toString('base64')}`, `data:,${encodeURIComponent(SVG_HALVES)}`];
    for (const source of [path, pathToFileURL(path), pathToFileURL(path).href, `${origin}/flag`, ...encoded]) {
      expect(summary(await draw(source))).toEqual([40, 20, 'r', 'b']);
    }
  });

  test('turns a photograph as its EXIF data says', async () => {
    const quarterTurn = Buffer.from('ffe100224578696600004d4d002a00000008000101120003000000010006000000000000', 'hex');
    const jpeg = halves('jpeg');
    const pixels = await draw(Buffer.concat([jpeg.subarray(0, 2), quarterTurn, jpeg.subarray(2)]));
    expect([pixels.width, pixels.height, hue(rgbaAt(pixels, 10, 5)), hue(rgbaAt(pixels, 10, 35))]).toEqual([
      20,
      40,
      'r',
      'b',
    ]);
  });

  test('keeps transparency, and averages detail that it makes smaller', async () => {
    expect(rgbaAt(await draw(solid('#ff000080'), {}, { background: '#00f' }), 4, 4)).toEqual([128, 0, 127, 255]);
    const small = await draw(convert('-size 400x400 pattern:gray50 png:-'), { width: 37 });
    for (let x = 0; x < 37; x++) expect(Math.abs(rgbaAt(small, x, 18)[0] - 128)).toBeLessThan(20);
  });

  test('draws the text of an SVG', async () => {
    const { data } = await draw(svg('<text y="18" font-size="20" font-family="sans-serif" fill="#fff">MM</text>'));
    expect(data.filter((value, at) => at % 4 === 0 && value > 200).length).toBeGreaterThan(40);
  });

  test('decodes again for a new scale', async () => {
    const ui = await showLoaded(picture(SVG_HALVES), { width: 40, height: 20 });
    ui.app.backend.setScale(ui.window.platform, 4);
    await ui.settle();
    await ui.loaded();
    expect([await ui.colorAt({ x: 79, y: 40 }), await ui.colorAt({ x: 80, y: 40 })]).toEqual(['#ff0000', '#0000ff']);
  });
});

describe('layout', () => {
  test.each([
    ['contain', ['', 'r', 'r', 'b']],
    ['cover', ['r', 'r', 'r', 'b']],
    ['fill', ['r', 'r', 'r', 'b']],
  ])('%s', async (fit, expected) => {
    const edged = convert('png:- -fill #0f0 -draw rectangle\t0,0,3,19 png:-', halves('png'));
    const pixels = await draw(edged, { fit, width: 80, height: 80 });
    expect(
      [
        [20, 5],
        [20, 40],
        [36, 40],
        [44, 40],
      ].map(([x, y]) => hue(rgbaAt(pixels, x, y))),
    ).toEqual(expected);
    expect(hue(rgbaAt(pixels, 2, 40))).toBe(fit === 'cover' ? 'r' : 'g');
  });

  test.each([
    [{ width: 100 }, 100, 50],
    [{ height: 60 }, 120, 60],
    [{ width: 'fill' }, 200, 100],
    [{ maxWidth: 20 }, 20, 10],
    [{ maxHeight: 10 }, 20, 10],
    [{ width: 100, padding: 10 }, 100, 60],
  ])('keeps its proportions with %j', async (props, width, height) => {
    const view = picture(SVG_HALVES, props);
    await showLoaded(column({}, view), { width: 200, height: 200 });
    expect(view.bounds).toMatchObject({ width, height });
  });

  test('is cut to its corner radius', async () => {
    const pixels = await draw(solid('#f00', '40x40'), { style: { radius: 20 } });
    expect([hue(rgbaAt(pixels, 2, 2)), hue(rgbaAt(pixels, 20, 2))]).toEqual(['', 'r']);
  });
});

describe('states', () => {
  test('needs a description, which is its name', async () => {
    expect(() => image({ source: 'a.png' })).toThrow(mullionError('invalid-argument', /needs a description/));
    expect(() => picture(7)).toThrow(mullionError('invalid-argument', /source must be/));
    expect(() => picture('a.png', { fit: 'tile' })).toThrow(mullionError('invalid-argument', /fit must be/));
    const ui = await showLoaded(column({}, [picture(SVG_HALVES), picture(SVG_HALVES, { description: '' })]));
    expect(ui.names('img')).toEqual(['Flag']);
    expect(ui.state('img').description).toBeUndefined();
  });

  test('shows the placeholder until the image arrives', async () => {
    const [held, onLoad] = [[], vi.fn()];
    const { origin } = await serve((_, response) => held.push(response));
    const placeholder = column({ style: { background: '#0f0' } });
    const ui = await show(picture(`${origin}/slow`, { width: 40, height: 20, placeholder, onLoad }));
    await expect.poll(() => held.length).toBe(1);
    expect(await ui.colorAt(MIDDLE)).toBe('#00ff00');
    held[0].end(halves('png'));
    await expect.poll(() => ui.colorAt(MIDDLE)).toBe('#ff0000');
    expect(onLoad.mock.calls).toEqual([[{ width: 40, height: 20 }]]);
  });

  test('shows the fallback for a bad source, and recovers with a good one', async () => {
    const [source, onError] = [signal(join(scratch(), 'gone.png')), vi.fn()];
    const fallback = column({ style: { background: '#0f0' } }, label({ text: 'Gone' }));
    const ui = await showLoaded(picture(source, { width: 40, height: 20, fallback, onError }));
    expect(onError.mock.calls).toEqual([[mullionError('unavailable', /gone\.png: there is no such file/)]]);
    expect(ui.state('img', 'Flag').description).toBe('Could not be loaded');
    expect(await ui.colorAt({ x: 0, y: 0 })).toBe('#00ff00');
    source.value = SVG_HALVES;
    await ui.loaded();
    expect(await ui.colorAt(MIDDLE)).toBe('#ff0000');
    expect(ui.state('img').description).toBeUndefined();
  });

  test.each([
    ['nothing', Buffer.alloc(0), 'unsupported'],
    ['another format', convert('-size 4x4 xc:red bmp:-'), 'unsupported'],
    ['a cut-off header', halves('png').subarray(0, 20), 'damaged'],
    ['broken XML', Buffer.from('<svg <'), 'damaged'],
    ['another scheme', 'gopher://127.0.0.1/a.png', 'invalid-argument'],
  ])('reports %s', async (_, source, code) => {
    const onError = vi.fn();
    await draw(source, { onError });
    expect(onError.mock.calls).toEqual([[mullionError(code)]]);
  });

  test('gives up a download that is no longer wanted', async () => {
    const closed = vi.fn();
    const { origin, requests } = await serve((_, response) => response.on('close', closed));
    const [source, onError] = [signal(`${origin}/slow`), vi.fn()];
    const ui = await show(picture(source, { onError }), { width: 40, height: 20 });
    await expect.poll(() => requests.length).toBe(1);
    source.value = SVG_HALVES;
    await expect.poll(() => ui.colorAt(MIDDLE)).toBe('#ff0000');
    await expect.poll(() => closed.mock.calls.length).toBe(1);
    expect(onError).not.toHaveBeenCalled();
  });
});

describe('the decoder', () => {
  test('leaves the window alive while it is stuck, and its death costs one image', async () => {
    const [source, color, onError] = [signal(solid('#f00')), signal('#000'), vi.fn()];
    const view = picture(source, { width: 8, height: 8, onError });
    const ui = await showLoaded(column({ style: () => ({ background: color.value }) }, view), {
      width: 30,
      height: 30,
    });
    const [decoder] = decoders();
    process.kill(decoder, 'SIGSTOP');
    source.value = solid('#00f');
    color.value = '#0f0';
    expect(await ui.colorAt({ x: 20, y: 20 })).toBe('#00ff00');
    expect(ui.window.pending.size).toBe(1);
    process.kill(decoder, 'SIGKILL');
    await ui.loaded();
    expect(onError.mock.calls).toEqual([[mullionError('system', /decoder ended with SIGKILL/)]]);
    source.value = solid('#00f');
    await ui.loaded();
    expect(await ui.colorAt(MIDDLE)).toBe('#0000ff');
  });

  test('ends with a program that has nothing more to do', async () => {
    const pid = await runScript(`
      import { readFileSync } from 'node:fs';
      import { image, renderToPng } from 'mullion';
      await renderToPng(image({ source: 'data:,${encodeURIComponent(SVG_HALVES)}', description: '' }));
      console.log(readFileSync('/proc/self/task/' + process.pid + '/children', 'utf8'));`);
    expect(Number(pid)).toBeGreaterThan(0);
    await expect.poll(() => isRunning(Number(pid))).toBe(false);
  });
});

describe('the cache', () => {
  test('fetches once for many views, and shows a known image in its first frame', async () => {
    const bytes = solid('#f00');
    const { origin, requests } = await serve((_, response) => response.end(bytes));
    const list = column(
      {},
      Array.from({ length: 20 }, () => picture(`${origin}/a`)),
    );
    const ui = await showLoaded(list, { width: 50, height: 200 });
    const late = picture(`${origin}/a`);
    list.add(late, 0);
    ui.window.stage.update();
    expect(late.bounds).toMatchObject({ width: 8, height: 8 });
    expect(late.shown).toEqual([]);
    await ui.loaded();
    expect(requests).toEqual(['/a']);
  });

  test('notices that a file or a buffer has changed', async () => {
    const square = (fill) => svg(`<path d="M0 0h40v20H0z" fill="${fill}"/>`);
    const [path, buffer, visible] = [join(scratch(), 'a.svg'), square('#f00'), signal(true)];
    writeFileSync(path, buffer);
    const ui = await showLoaded(column({}, column({ visible }, [picture(path), picture(buffer)])), {
      width: 40,
      height: 40,
    });
    visible.value = false;
    await ui.settle();
    square('#00f').copy(buffer);
    writeFileSync(path, buffer);
    visible.value = true;
    await ui.settle();
    await ui.loaded();
    expect([await ui.colorAt(MIDDLE), await ui.colorAt({ x: 4, y: 30 })]).toEqual(['#0000ff', '#0000ff']);
  });

  test('stays within its bound, and forgets the oldest first', async () => {
    const bytes = solid('#f00', '50x50');
    const { origin, requests } = await serve((_, response) => response.end(bytes));
    const source = signal(undefined);
    const ui = await showLoaded(picture(source), { width: 50, height: 50, app: { assets: { cacheBytes: 40_000 } } });
    for (const name of [1, 2, 3, 4, 5, 6, 5, 1]) {
      source.value = `${origin}/${name}`;
      await ui.loaded();
      expect(await ui.colorAt(MIDDLE)).toBe('#ff0000');
      expect(libraryFor(ui.window.assets).cachedBytes).toBeLessThanOrEqual(40_000);
    }
    expect(requests.join('')).toBe('/1/2/3/4/5/6/1');
  });
});

describe('an animated GIF', () => {
  const lights = (loop) =>
    convert(`-size 8x8 -delay 10 xc:#f00 -delay 30 xc:#0f0 -delay 10 xc:#00f -loop ${loop} gif:-`);
  /** The colour in the middle of each tenth of a second. */
  async function watch(ui, tenths) {
    const seen = [];
    for (let half = 0; half < 2 * tenths; half++) {
      await ui.loaded();
      await ui.advance(50);
      if (half % 2 === 0) seen.push(hue(await ui.colorAt(MIDDLE)));
    }
    return seen.join('');
  }

  test('keeps to its delays, and repeats as often as it says', async () => {
    expect(await watch(await showLoaded(picture(lights(0))), 12)).toBe('rgggbrgggbrg');
    const twice = await showLoaded(picture(lights(2)));
    expect(await watch(twice, 13)).toBe('rgggbrgggbbbb');
  });

  test('draws only when a frame is due', async () => {
    const ui = await showLoaded(picture(lights(0)));
    const before = ui.output().frameCount;
    await watch(ui, 10);
    expect(ui.output().frameCount - before).toBeLessThanOrEqual(6);
  });

  test('stands still under reduced motion, or when told to', async () => {
    const [settings, playing] = [appearance(), signal(undefined)];
    settings.reducedMotion.value = true;
    const ui = await showLoaded(picture(lights(0), { playing }), { app: { services: { appearance: settings } } });
    expect(await watch(ui, 3)).toBe('rrr');
    playing.value = true;
    expect(await watch(ui, 2)).toBe('rg');
    playing.value = false;
    expect(await watch(ui, 5)).toBe('ggggg');
  });

  test('rests while it is out of sight', async () => {
    const view = picture(lights(0));
    const filler = column({ height: 500 });
    const ui = await showLoaded(scrollView({}, column({}, [view, filler, picture(undefined)])), {
      width: 60,
      height: 60,
    });
    ui.wheel({ x: 20, y: 20 }, 400);
    await watch(ui, 10);
    const resting = view.picture.layer.ops[0];
    await watch(ui, 6);
    expect(view.picture.layer.ops[0]).toBe(resting);
    ui.wheel({ x: 20, y: 20 }, -400);
    expect(await watch(ui, 12)).toMatch(/rgggb/);
  });

  test('composes its frames as ImageMagick does', async () => {
    const patch = (dispose, color, place) => `-dispose ${dispose} -size 4x4 -page 8x8${place} xc:${color}`;
    const frames = [
      '-dispose None -size 8x8 xc:#f00',
      patch('Previous', '#0f0', '+2+2'),
      patch('Background', '#00f', '+3+0'),
      patch('None', '#ff0', '+4+4'),
    ];
    const gif = convert(`-delay 10 ${frames.join(' ')} -loop 0 gif:-`);
    const expected = convert('gif:- -alpha set -background none -coalesce -depth 8 bgra:-', gif);
    for (let at = 0; at < expected.length; at += 4) if (expected[at + 3] === 0) expected.set([0, 0, 0, 255], at);
    const ui = await showLoaded(picture(gif, { style: { background: '#000' } }), { width: 8, height: 8 });
    await ui.advance(50);
    for (const frame of [0, 1, 2, 3, 0, 1]) {
      expect(Buffer.from(ui.output().pixels.data).toString('hex')).toBe(
        expected.toString('hex', 256 * frame, 256 * (frame + 1)),
      );
      await ui.loaded();
      await ui.advance(100);
    }
  });
});

function isRunning(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
