import { mkdirSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { createApp, image, renderToPixels } from '../../src/index.js';
import { mullionError } from '../support.js';
import { halves, hue, rgbaAt, scratch, serve, showLoaded, solid, tool } from './support.js';

const RED = solid('#f00');
const denied = (message) => mullionError('denied', message);

/** `shown`, or the error. */
async function attempt(source, assets = undefined) {
  let result;
  const report = { onLoad: () => (result = 'shown'), onError: (error) => (result = error) };
  await showLoaded(image({ source, description: 'Square', width: 8, height: 8, ...report }), { app: { assets } });
  return result;
}

/** A PNG whose header claims a size. */
function claiming(width, height) {
  const png = Buffer.from(RED);
  png.writeUInt32BE(width, 16);
  png.writeUInt32BE(height, 20);
  png.writeUInt32BE(crc32(png.subarray(12, 29)), 29);
  return png;
}

function folders() {
  const top = scratch();
  const [root, sibling] = [join(top, 'art'), join(top, 'art-private')];
  for (const folder of [root, sibling]) {
    mkdirSync(folder);
    writeFileSync(join(folder, 'a.png'), RED);
  }
  symlinkSync('a.png', join(root, 'inward.png'));
  symlinkSync(join(sibling, 'a.png'), join(root, 'outward.png'));
  symlinkSync(sibling, join(root, 'door'));
  symlinkSync('.', join(root, 'here'));
  symlinkSync(root, join(top, 'alias'));
  return { top, root, sibling };
}

describe('files', () => {
  test('must be inside a root, however the path is written', async () => {
    const { root, sibling } = folders();
    const assets = { roots: [root] };
    for (const name of ['a.png', 'inward.png', 'here/a.png'])
      expect(await attempt(join(root, name), assets)).toBe('shown');
    for (const path of [
      `${sibling}/a.png`,
      `${root}/../art-private/a.png`,
      `${root}/outward.png`,
      `${root}/door/a.png`,
      `file://${root}/%2e%2e/art-private/a.png`,
    ]) {
      expect(await attempt(path, assets)).toEqual(denied(/outside assets\.roots/));
    }
    expect(await attempt(join(root, 'a.png'), { roots: [] })).toEqual(denied(/outside/));
  });

  test('may be kept from following links, though the root itself is one', async () => {
    const { top, root } = folders();
    const assets = { roots: [join(top, 'alias')], followSymlinks: false };
    expect(await attempt(join(top, 'alias/a.png'), assets)).toBe('shown');
    expect(await attempt(join(root, 'a.png'), assets)).toBe('shown');
    for (const name of ['inward.png', 'here/a.png']) {
      expect(await attempt(join(top, 'alias', name), assets)).toEqual(denied(/symbolic link/));
    }
    expect(await attempt(join(root, 'inward.png'), { followSymlinks: false })).toEqual(denied(/symbolic link/));
  });

  test('need an allowed extension', async () => {
    const path = join(scratch(), 'a.thumb');
    writeFileSync(path, RED);
    expect(await attempt(path)).toEqual(denied(/assets\.extensions allows only \.png/));
    expect(await attempt(path, { extensions: ['THUMB'] })).toBe('shown');
    expect(await attempt(path, { extensions: ['*'] })).toBe('shown');
  });

  test('with no extension are denied by a list that does not allow them', async () => {
    const path = join(scratch(), 'avatar');
    writeFileSync(path, RED);
    expect(await attempt(path, { extensions: ['png'] })).toEqual(denied(/allows only \.png\.$/));
    expect(await attempt(path, { extensions: ['png', '.'] })).toBe('shown');
  });

  test.each(['photo.jfif', 'photo', 'photo.png', 'photo.svg', '.face'])('may be a JPEG called %s', async (name) => {
    const path = join(scratch(), name);
    writeFileSync(path, halves('jpeg'));
    expect(await attempt(path)).toBe('shown');
  });

  test('that have no size are not read', async () => {
    expect(await attempt('/proc/self/pagemap')).toEqual(mullionError('unsupported', /not a PNG/));
  });

  test('that are pipes or folders are refused, with no wait', async () => {
    const [pipe, folder] = ['pipe.png', 'folder.png'].map((name) => join(scratch(), name));
    tool('mkfifo', [pipe]);
    mkdirSync(folder);
    for (const path of [pipe, folder])
      expect(await attempt(path)).toEqual(mullionError('invalid-argument', /not a regular file/));
  });
});

describe('limits', () => {
  test('allow 25 MB by default', async () => {
    const path = join(scratch(), 'large.png');
    writeFileSync(path, RED);
    truncateSync(path, 25_000_000);
    expect(await attempt(path)).toBe('shown');
    truncateSync(path, 25_000_001);
    expect(await attempt(path)).toEqual(denied(/25000000 bytes/));
  });

  test('apply to bytes and data: addresses', async () => {
    for (const source of [RED, `data:;base64,${RED.toString('base64')}`]) {
      expect(await attempt(source, { maxBytes: RED.length })).toBe('shown');
      expect(await attempt(source, { maxBytes: RED.length - 1 })).toEqual(denied(/maxBytes/));
    }
  });

  test('count pixels before decoding any, inside an SVG too', async () => {
    expect(await attempt(RED, { maxPixels: 64 })).toBe('shown');
    expect(await attempt(RED, { maxPixels: 63 })).toEqual(denied(/8 × 8/));
    const huge = claiming(20_000, 20_000);
    expect(await attempt(huge)).toEqual(denied(/20000 × 20000 it is over the 64000000 pixels/));
    const wrapped = `<svg xmlns="http://www.w3.org/2000/svg"><image href="data:image/png;base64,${huge.toString('base64')}"/></svg>`;
    expect(await attempt(Buffer.from(wrapped))).toEqual(denied(/20000 × 20000/));
  });

  test('stop a download that never ends', async () => {
    const { origin } = await serve((_, response) => {
      const pour = () => {
        while (response.write(Buffer.alloc(65_536)));
      };
      response.on('drain', pour);
      pour();
    });
    expect(await attempt(origin, { maxBytes: 200_000 })).toEqual(denied(/maxBytes/));
  });
});

describe('remote images', () => {
  test('are not requested unless the policy allows their origin, after a redirect too', async () => {
    const other = await serve((_, response) => response.end(RED));
    const first = await serve((_, response) => response.writeHead(302, { location: `${other.origin}/b` }).end());
    expect(await attempt(`${first.origin}/a`, { remote: false })).toEqual(denied(/assets\.remote/));
    expect(first.requests).toEqual([]);
    expect(await attempt(`${first.origin}/a`, { remote: [first.origin] })).toEqual(denied(/assets\.remote/));
    expect(other.requests).toEqual([]);
    expect(await attempt(`${first.origin}/a`, { remote: [first.origin, other.origin] })).toBe('shown');
  });

  test('are told by their content, whatever type the server names', async () => {
    const { origin } = await serve((_, response) => response.writeHead(200, { 'content-type': 'text/html' }).end(RED));
    expect(await attempt(`${origin}/a.svg`)).toBe('shown');
  });

  test('cannot redirect to a file, or for ever', async () => {
    const { root } = folders();
    const { origin } = await serve(({ url }, response) =>
      response.writeHead(302, { location: url === '/file' ? `file://${root}/a.png` : url }).end(),
    );
    expect(await attempt(`${origin}/file`)).toEqual(denied(/file: address/));
    expect(await attempt(`${origin}/loop`)).toEqual(mullionError('protocol', /more than 5 times/));
  });

  test('keep tokens and passwords out of their errors', async () => {
    const { origin } = await serve((_, response) => response.writeHead(404).end());
    const errors = [await attempt(`${origin}/a?token=s3cret`), await attempt(origin.replace('//', '//me:s3cret@'))];
    expect(errors).toEqual([mullionError('unavailable', /status 404/), mullionError('invalid-argument', /login/)]);
    expect(errors.join()).not.toContain('s3cret');
  });
});

test('an SVG cannot pull in files or addresses', async () => {
  const { root } = folders();
  const { origin, requests } = await serve((_, response) => response.end(RED));
  const links = [
    `${root}/a.png`,
    `file://${root}/a.png`,
    `${origin}/a.png`,
    `data:image/png;base64,${RED.toString('base64')}`,
  ];
  const images = links.map((link, nth) => `<image x="${8 * nth}" width="8" height="8" xlink:href="${link}"/>`);
  const spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"';
  const source = Buffer.from(`<svg ${spaces} width="32" height="8">${images.join('')}</svg>`);
  const pixels = await renderToPixels(image({ source, description: '' }), { background: '#000' });
  expect(links.map((_, nth) => hue(rgbaAt(pixels, 8 * nth + 4, 4)))).toEqual(['', '', '', 'r']);
  expect(requests).toEqual([]);
});

test.each([
  [{ root: ['/'] }, /A rule of assets must be one of/],
  [{ roots: '/' }, /assets\.roots must be a list/],
  [{ maxBytes: NaN }, /assets\.maxBytes must be 0 or more/],
  [{ remote: ['example.org'] }, /takes origins/],
  [{ remote: ['https://example.org/images'] }, /takes origins/],
])('createApp refuses the policy %j', async (assets, message) => {
  const creating = createApp({ id: 'org.example.Test', name: 'Test', backend: 'headless', assets });
  await expect(creating).rejects.toEqual(mullionError('invalid-argument', message));
});
