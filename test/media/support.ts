import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { show } from '../views/harness.js';

const PACKAGES = {
  convert: 'imagemagick',
  openssl: 'openssl',
  'gst-launch-1.0': 'gstreamer1.0-tools',
  'rsvg-convert': 'librsvg2-bin',
};

/** Gives what a program printed. */
export function tool(program, args, input = undefined) {
  try {
    return execFileSync(program, args, { input, stdio: 'pipe', maxBuffer: 2 ** 28, timeout: 30_000 });
  } catch (error) {
    if (error.code === 'ENOENT') throw new Error(`Install ${PACKAGES[program] ?? 'poppler-utils'} for ${program}.`);
    throw error;
  }
}

export const convert = (args, input = undefined) => tool('convert', args.split(' '), input);

/** 40 × 20: red on the left, blue on the right. */
export const halves = (format) => convert(`-size 20x20 xc:#f00 xc:#00f +append -quality 100 ${format}:-`);

export const solid = (color, size = '8x8') => convert(`-size ${size} xc:${color} png:-`);

export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'mullion-media-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** A web server for one test. */
export async function serve(answer) {
  const requests = [];
  const server = createServer((request, response) => (requests.push(request.url), answer(request, response)));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return { origin: `http://127.0.0.1:${server.address().port}`, requests };
}

/** Shows a view, and waits for what it loads. */
export async function showLoaded(content, options = {}) {
  const ui = await show(content, options);
  const loaded = async () => {
    do await Promise.allSettled(ui.window.pending).then(ui.settle);
    while (ui.window.pending.size > 0);
  };
  await loaded();
  return { ...ui, loaded };
}

export const rgbaAt = ({ width, data }, x, y) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x + 1))];

/** The strongest channels of a colour, which survive lossy coding: `r`, `gb`, or nothing for black. */
export const hue = (color) =>
  [...'rgb']
    .filter((_, at) => (typeof color === 'string' ? parseInt(color.substr(1 + 2 * at, 2), 16) : color[at]) > 160)
    .join('');

/** The ids of the image decoders that this process started. */
export const decoders = () =>
  readFileSync(`/proc/self/task/${process.pid}/children`, 'utf8')
    .split(' ')
    .filter((pid) => pid && readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes('decoder/main.js'))
    .map(Number);

/** A second each of red, green and blue at 64 × 48, from `videotestsrc`. */
export function makeClip(folder) {
  const path = join(folder, 'a clip #1 "é".webm');
  const sources = ['red', 'green', 'blue'].map((color) => `videotestsrc num-buffers=10 pattern=${color} ! c.`);
  const encode = 'concat name=c ! video/x-raw,format=I420,width=64,height=48,framerate=10/1 ! vp8enc ! webmmux';
  tool('gst-launch-1.0', [
    '-q',
    ...`${sources.join(' ')} ${encode} ! filesink`.split(' '),
    `location=${path.replaceAll('"', '\\"')}`,
  ]);
  return path;
}
