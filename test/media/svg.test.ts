import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { renderIcons } from '../../src/cli/package/icons.js';
import { column, image, renderToPdf, renderToPixels, signal } from '../../src/index.js';
import { mullionError } from '../support.js';
import { convert, decoders, rgbaAt, scratch, showLoaded, solid, tool } from './support.js';

const RED = [255, 0, 0, 255];
const NOTHING = [0, 0, 0, 0];
const svg = (body, attributes = 'viewBox="0 0 10 10"') =>
  `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" ${attributes}>${body}</svg>`;
const rect = (attributes = 'fill="red"') => `<rect width="10" height="10" ${attributes}/>`;
const styled = (sheet, body = rect('class="a"')) => svg(`<style>${sheet}</style>${body}`);
const dataUrl = (type, bytes) => `data:${type};base64,${Buffer.from(bytes).toString('base64')}`;
const embedding = (link) => svg(`<image width="10" height="10" href="${link}"/>`);
const PLAIN = svg(rect());

/** Rejects with the image's error. */
async function draw(file, props: object = { width: 10, height: 10, fit: 'fill' }, options = {}) {
  let failure;
  const view = image({ source: Buffer.from(file), description: '', onError: (error) => (failure = error), ...props });
  const pixels = await renderToPixels(view, { background: 'transparent', ...options });
  if (failure) throw failure;
  return pixels;
}

const centre = async (file) => rgbaAt(await draw(file), 5, 5);

/** The share of pixels that plainly differ from those of librsvg. */
async function disagreement(file, width, height = width) {
  const reference = convert('png:- -depth 8 rgba:-', tool('rsvg-convert', [`-w${width}`, `-h${height}`], file));
  const { data } = await draw(file, { width, height, fit: 'fill' });
  const weighted = (pixels, at, channel) => (channel === 3 ? 255 : pixels[at + channel]) * (pixels[at + 3] / 255);
  let differing = 0;
  for (let at = 0; at < data.length; at += 4) {
    const differs = (channel) => Math.abs(weighted(data, at, channel) - weighted(reference, at, channel)) > 96;
    if ([0, 1, 2, 3].some(differs)) differing++;
  }
  return differing / (width * height);
}

describe('a red square', () => {
  const gradient = (color) => `<linearGradient id="a"><stop stop-color="${color}"/></linearGradient>`;
  test.each(
    Object.entries({
      'use with href': svg(`<defs><g id="a">${rect()}</g></defs><use href="#a"/>`),
      symbol: svg(`<symbol id="a" viewBox="0 0 10 10">${rect()}</symbol><use xlink:href="#a"/>`),
      switch: svg(`<switch><foreignObject/><g systemLanguage="tlh"/>${rect()}${rect('fill="blue"')}</switch>`),
      transparent: svg(rect() + rect('fill="transparent"')),
      'hsl()': svg(rect('fill="hsl(0deg 100% 50%)"')),
      'rgb() with spaces': svg(rect('fill="rgb(255 0 0 / 100%)"')),
      'rgb() with percentages': svg(rect('fill="rgb(100.0%, 0%, 0%)"')),
      'light-dark()': svg(rect('style="fill: light-dark(rgb(255, 0, 0), blue)"')),
      'an invalid colour over a valid one': svg(rect('fill="red" style="fill:nonsense"')),
      'a quoted url()': svg(gradient('red') + rect(`fill="url('#a')"`)),
      'an id that is used twice': svg(gradient('red') + gradient('blue') + rect('fill="url(#a)"')),
      'currentcolor from a class': styled('.a { color: red }', rect('class="a" fill="currentcolor"')),
      'an inherited currentColor': svg(`<g color="blue" fill="currentColor">${rect('color="red"')}</g>`),
      'context-fill': svg(`<defs>${rect('id="a" fill="context-fill"')}</defs><use href="#a" fill="red"/>`),
      '!important': styled('.a { fill: red !important }', rect('class="a" style="fill:blue"')),
      specificity: styled('svg > rect.a { fill: red } .a { fill: blue } rect:hover.a.a { fill: blue }'),
      'the later of two classes': styled('.b { fill: blue } .a { fill: red }', rect('class="a b"')),
      variables: styled(':root { --b: var(--c, red) } .a { fill: var(--b) }'),
      'a variable that refers to itself': styled('.a { --b: var(--b) var(--b); fill: red; stroke: var(--b) }'),
      'structural selectors': styled('style + rect:last-of-type:nth-child(2n):not([id]) { fill: red }'),
      'at-rules and comments': styled(`@import url(a.css); <![CDATA[ /* } */ .a { fill: red } ]]>
        @media (prefers-color-scheme: dark) { .a { fill: blue } }`),
      'a CSS transform': styled('.a { fill: red; transform: translateX(-20px) }', rect('class="a" x="20"')),
      'transform-origin': svg(rect('fill="red" transform="rotate(180)" transform-origin="center"')),
      'a mirrored root': svg(rect('fill="red" x="5"'), 'viewBox="5 0 10 10" transform="scale(-1 1)"'),
      'no xmlns': `<svg viewBox="0 0 10 10"><defs>${rect('id="a" fill="red"')}</defs><use xlink:href="#a"/></svg>`,
      'a prefix':
        '<s:svg xmlns:s="http://www.w3.org/2000/svg" viewBox="0 0 10 10"><s:rect width="10" height="10" fill="red"/></s:svg>',
      "an editor's notes": svg(`${rect('fill="red" inkscape:label="a"')}<other:rect xmlns:other="a" width="10"/>`),
      'a long prolog': `\n<?xml version="1.0"?><!-- <svg> ${'x'.repeat(20_000)} -->${PLAIN}`,
      entities: `<!DOCTYPE svg [<!-- it's ] --><!ENTITY c "red"><!ENTITY r '${rect('fill="&c;"')}'>]>${svg('&r;')}`,
      'trailing bytes': `${PLAIN}\0\0<`,
      'a BOM': `\ufeff${PLAIN}`,
      'UTF-16LE': Buffer.from(`\ufeff<?xml version="1.0" encoding="UTF-16"?>${PLAIN}`, 'utf16le'),
      'UTF-16BE': Buffer.from(PLAIN, 'utf16le').swap16(),
      'UTF-8 that claims UTF-16': `<?xml version="1.0" encoding="UTF-16"?>${PLAIN}`,
      gzip: gzipSync(PLAIN),
      'an embedded PNG of the wrong type': embedding(dataUrl('image/jpeg', solid('#f00'))),
      'an embedded JPEG in CMYK': embedding(
        dataUrl('', convert('-size 8x8 xc:red -colorspace CMYK -quality 100 jpeg:-')),
      ),
      'an embedded BMP': embedding(dataUrl('image/bmp', convert('-size 8x8 xc:red bmp3:-'))),
      'an embedded picture that is none': svg(
        `${rect()}<image width="9" height="9" href="data:image/png;base64,undefined"/>`,
      ),
      'a filter that is not there': svg(rect('fill="red" filter="url(#gone)"')),
      'an embedded WebP': embedding(
        dataUrl('image/webp', convert('-size 8x8 xc:red -define webp:lossless=true webp:-')),
      ),
      'an embedded SVG with a style sheet': embedding(dataUrl('image/svg+xml', styled(':root { fill: red }'))),
      'a picture in an embedded SVG': embedding(dataUrl('image/svg+xml', embedding(dataUrl('', solid('#f00'))))),
      'a layer outside the picture': svg(`${rect()}<g opacity=".5">${rect('x="50"')}</g>`),
      'a layer far outside': svg(`${rect()}<g opacity=".5" transform="translate(1e6 1e6)">${rect()}</g>`),
      'a layer in a wide filter':
        svg(`<filter id="a" x="-300%" y="-300%" width="700%" height="700%"><feOffset/></filter>
        <g filter="url(#a)"><g style="isolation:isolate">${rect()}</g></g>`),
      'a vast filter region': svg(`<filter id="a" x="-1000" y="-1000" width="2000" height="2000">
        <feGaussianBlur stdDeviation=".1"/></filter>${rect('fill="red" filter="url(#a)"')}`),
      'a layer in a much larger one': svg(`<g style="isolation:isolate">${rect('x="-90"')}
        <g style="isolation:isolate">${rect()}</g></g>`),
    }),
  )('is drawn with %s', async (_, file) => {
    expect(await centre(file)).toEqual(RED);
  });

  test("takes the root's opacity once", async () => {
    expect(await centre(svg(rect(), 'viewBox="0 0 10 10" opacity="0.4"'))).toEqual([255, 0, 0, 102]);
  });
});

test.each([
  ['grey', [128, 128, 128, 255]],
  ['rebeccapurple', [102, 51, 153, 255]],
  ['currentColor', [0, 0, 0, 255]],
])('knows the colour %s', async (color, expected) => {
  expect(await centre(svg(rect(`fill="${color}"`)))).toEqual(expected);
});

test.each([
  ['width="1in" height="30pt"', 96, 40],
  ['width="2em" height="1em" font-size="20"', 40, 20],
  ['width="40" viewBox="0 0 20 10"', 40, 20],
  ['width="100%" height="30" viewBox="0,0,20,10"', 60, 30],
  ['viewBox="0 0 10 10"', 150, 150],
  ['width="100%" height="100%" viewBox="0 0 100 10"', 300, 30],
  ['', 300, 150],
])('the size of <svg %s> is %i × %i', async (attributes, width, height) => {
  expect(await draw(svg(rect(), attributes), {})).toMatchObject({ width, height });
});

test('with no size, shapes that reach past 300 × 150 are fitted into it', async () => {
  const pixels = await draw(svg('<rect x="500" width="100" height="100" fill="red"/>', ''), {});
  expect(pixels).toMatchObject({ width: 300, height: 50 });
  expect(rgbaAt(pixels, 275, 25)).toEqual(RED);
});

test.each(['-interlace none', '-interlace JPEG', '-colorspace Gray'])(
  'an embedded JPEG %s is drawn as by librsvg',
  async (options) => {
    const photo = convert(`-size 40x40 gradient:red-navy ${options} jpeg:-`);
    expect(await disagreement(embedding(dataUrl('image/jpeg', photo)), 40)).toBe(0);
  },
);

describe('agrees with librsvg', () => {
  const THEMES = { breeze: 'breeze-icon-theme', Adwaita: 'adwaita-icon-theme' };
  test.each(Object.keys(THEMES))('on a sample of the %s icons', async (theme) => {
    const folder = join('/usr/share/icons', theme);
    expect(existsSync(folder), `Install ${THEMES[theme]}.`).toBe(true);
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.svg'));
    const paths = names.map((name) => join(folder, name)).filter((path) => existsSync(path));
    for (const path of fc.sample(fc.noBias(fc.constantFrom(...paths.sort())), { seed: 14, numRuns: 25 })) {
      expect(await disagreement(readFileSync(path), 96), path).toBeLessThan(0.01);
    }
  });

  test.each([
    ['a stretched picture', svg('<circle cx="50%" cy="50%" r="4"/>', 'width="30" height="10" viewBox="0 0 10 10"')],
    [
      'a sliced picture',
      svg('<circle r="9"/>', 'width="9" height="3" viewBox="0 0 9 9" preserveAspectRatio="xMinYMid slice"'),
    ],
    [
      'a nested svg',
      svg(`<svg x="2" width="4" height="4" viewBox="0 0 5 5" transform="translate(2 2)">${rect()}</svg>`),
    ],
  ])('on %s', async (_, file) => {
    expect(await disagreement(file, 100, 200)).toBeLessThan(0.01);
  });
});

test("an arrowhead takes its line's colour, and points outwards at both ends", async () => {
  const marker = `<marker id="a" viewBox="0 0 10 10" refY="5" markerWidth="10" markerHeight="10" orient="auto-start-reverse">
    ${rect('style="fill:context-stroke"')}</marker>`;
  const line = '<path d="M10 5H20" stroke="red" style="marker:url(#a)"/>';
  const pixels = await draw(svg(marker + line, 'width="30" height="10"'), {});
  expect(rgbaAt(pixels, 2, 1)).toEqual(RED);
  expect(rgbaAt(pixels, 15, 1)).toEqual(NOTHING);
  expect(rgbaAt(pixels, 27, 1)).toEqual(RED);
});

describe('text', () => {
  const page = (body) => svg(body, 'width="300" height="60"');
  const line = (text, attributes = '') => page(`<text x="5" y="45" font-size="40" ${attributes}>${text}</text>`);

  test.each([
    ['sans-serif', line('Hamburg', 'font-family="sans-serif"')],
    ['serif', line('Hamburg', 'font-family="serif"')],
    ['monospace', line('Hamburg', 'font-family="monospace"')],
    ['a list of families', line('Hamburg', `font-family="'No Such Font', Nimbus Mono PS, serif"`)],
    ['bold italics', line('Hamburg', 'font-family="serif" font-weight="bold" font-style="italic"')],
    ['the font shorthand', page('<text x="5" y="45" style="font: bold 40px/1.2 monospace">Hamburg</text>')],
    [
      'the font of a use',
      page('<defs><text id="a" y="45">Hamburg</text></defs><use href="#a" font-size="40" font-family="monospace"/>'),
    ],
    ['two families', line('<tspan font-family="monospace">a</tspan> fi', 'font-family="DejaVu Sans"')],
    ['a fallback beside a ligature', line('ไทยไทยไทย fi', 'font-family="DejaVu Sans"')],
    ['right to left', line('שלום abc!', 'font-family="DejaVu Sans" direction="rtl" text-anchor="end"')],
    ['a fallback for Japanese', line('日本語', 'font-family="DejaVu Sans"')],
  ])('is drawn as by librsvg in %s', async (_, file) => {
    const { data } = await draw(file, {});
    const ink = data.filter((value, at) => at % 4 === 3 && value > 128).length / (300 * 60);
    expect(await disagreement(file, 300, 60)).toBeLessThan(0.6 * ink);
  });

  test.each([
    ['declared Latin-1', 'é', Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${line('é')}`, 'latin1')],
    ['undeclared Windows-1252', '€', Buffer.from(line('\x80'), 'latin1')],
    ['a character reference', 'é', line('&#xE9;')],
  ])('is read from %s', async (_, text, file) => {
    expect(Buffer.compare((await draw(file, {})).data, (await draw(line(text), {})).data)).toBe(0);
  });
});

describe('stays sharp', () => {
  const HALF = svg('<rect width="5" height="10" fill="red"/>', 'width="10" height="10"');
  const picture = (props = {}) => image({ source: Buffer.from(HALF), description: '', ...props });

  test('when it is stretched', async () => {
    const pixels = await draw(HALF, { width: 400, height: 10, fit: 'fill' });
    expect(rgbaAt(pixels, 199, 5)).toEqual(RED);
    expect(rgbaAt(pixels, 200, 5)).toEqual(NOTHING);
  });

  test('when a view around it comes to be enlarged', async () => {
    const scale = signal(1);
    const around = column({ padding: 45, style: () => ({ scale: scale.value }) }, picture());
    const ui = await showLoaded(column({ style: { background: '#00f' } }, around), { width: 100, height: 100 });
    scale.value = 8;
    await ui.settle();
    await ui.loaded();
    expect(await ui.colorAt({ x: 49, y: 50 })).toBe('#ff0000');
    expect(await ui.colorAt({ x: 50, y: 50 })).toBe('#0000ff');
  });

  test("in a PDF, to the PDF's scale", async () => {
    const pdf = await renderToPdf(column({}, picture({ width: 100, height: 100 })), { scale: 4 });
    expect(tool('pdfimages', ['-list', '-'], pdf).toString()).toMatch(/image +400 +400/);
  });

  test("as a package's icon", async () => {
    const icon = join(scratch(), 'icon.svgz');
    const file = styled(':root { fill: red }', '<rect width="5" height="10"/>');
    writeFileSync(icon, gzipSync(file));
    const files = await renderIcons({ id: 'a', icon } as never);
    const pixels = { width: 256, data: convert('png:- -depth 8 rgba:-', files.get('256x256/apps/a.png')) };
    expect(rgbaAt(pixels, 127, 5)).toEqual(RED);
    expect(rgbaAt(pixels, 128, 5)).toEqual(NOTHING);
    expect(String(files.get('scalable/apps/a.svg'))).toBe(file);
  });
});

describe('reads no file', () => {
  test.each(
    Object.entries({
      image: (path) => embedding(path),
      feImage: (path) => svg(`<filter id="a"><feImage href="${path}"/></filter>${rect('filter="url(#a)"')}`),
      'another prefix': (path) => svg(`<image xmlns:x="http://www.w3.org/1999/xlink" x:href="${path}"/>`),
      "SVG's own prefix": (path) => svg(`<image xmlns:x="http://www.w3.org/2000/svg" x:href="${path}"/>`),
      'an entity': (path) => `<!DOCTYPE svg [<!ENTITY a "${path}">]>${embedding('&a;')}`,
      'an external entity': (path) => `<!DOCTYPE svg [<!ENTITY a SYSTEM "${path}">]>${svg('<text>&a;</text>')}`,
      'an embedded SVG': (path) => embedding(dataUrl('image/svg+xml', embedding(path))),
    }),
  )('through %s', async (_, fileWith) => {
    // Whoever opened this pipe would wait for ever, and the image would not load.
    const path = join(scratch(), 'a.png');
    execFileSync('mkfifo', [path]);
    let loaded = false;
    await draw(fileWith(path), { width: 10, height: 10, onLoad: () => (loaded = true) });
    expect(loaded).toBe(true);
  });
});

describe('is refused', () => {
  const levels = (count, level) => Array.from({ length: count }, (_, nth) => level(nth)).join('');
  const entities = `<!ENTITY e0 "ha">${levels(9, (nth) => `<!ENTITY e${nth + 1} "${`&e${nth};`.repeat(10)}">`)}`;
  test.each([
    ['cut short', PLAIN.slice(0, -10), 'damaged', /truncated SVG/],
    ['compressed and cut short', gzipSync(PLAIN).subarray(0, -12), 'damaged', /truncated gzip/],
    ['with a tag left open', svg('\n<g>\n'), 'damaged', /line 3/],
    ['as a part of a web page', `<!DOCTYPE html><html><body>${PLAIN}</body></html>`, 'unsupported', /not a PNG/],
    ['with a truncated picture', embedding(dataUrl('', solid('#f00').subarray(0, 50))), 'damaged', /holds a picture/],
    ['too large once decompressed', gzipSync(svg(' '.repeat(200_000))), 'denied', /maxBytes/],
    ['with entities that multiply in text', `<!DOCTYPE svg [${entities}]>${svg('&e9;')}`, 'denied', /maxBytes/],
    [
      'with entities that multiply in a value',
      `<!DOCTYPE svg [${entities}]>${svg('', 'id="&e9;"')}`,
      'denied',
      /maxBytes/,
    ],
    ['with an entity in itself', `<!DOCTYPE svg [<!ENTITY a "&a;">]>${svg('&a;')}`, 'damaged', /nested/],
    ['nested too deeply', svg('<g>'.repeat(600) + '</g>'.repeat(600)), 'unsupported', /nests/],
    [
      'with uses that multiply',
      svg(levels(9, (nth) => `<g id="a${nth + 1}">${`<use href="#a${nth}"/>`.repeat(10)}</g>`)),
      'damaged',
      /limit/,
    ],
  ])('%s', async (_, file, code, message) => {
    await expect(draw(file, {}, { assets: { maxBytes: 100_000 } })).rejects.toEqual(mullionError(code, message));
  });

  test('alone, when it takes the renderer past its memory', async () => {
    const pattern = `<pattern id="a" patternUnits="userSpaceOnUse" width="30000" height="30000">${rect()}</pattern>`;
    await expect(draw(svg(pattern + rect('fill="url(#a)"')))).rejects.toEqual(mullionError('system', /decoder ended/));
    expect(await centre(PLAIN)).toEqual(RED);
  });
});

test('the renderer loads only in the decoder', async () => {
  await draw(PLAIN);
  expect(readFileSync(`/proc/${decoders()[0]}/maps`, 'utf8')).toContain('resvg');
  expect(readFileSync('/proc/self/maps', 'utf8')).not.toContain('resvg');
});
