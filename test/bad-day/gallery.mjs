// The gallery, doing each line of actions on standard input and answering with one line about itself.
import { readdirSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { themeNames } from 'mullion';
import { driveApp } from 'mullion/testing';
import { app, mirrored, path, routes, theme, window } from '../../dist/examples/gallery.js';
import { isInput, sendInput } from './actions.mjs';

const { platform } = window;
const driven = app.backend.name === 'headless' ? await driveApp(app) : undefined;
const pick = (list, choice) => list[Math.floor(choice * list.length)];
const visited = new Set();
path.subscribe((value) => visited.add(value));
let inputs = 0;
for (const type of ['keydown', 'pointerdown', 'wheel']) platform.on(type, () => inputs++);
// A stray click on a title bar must not end the run.
window.on('closerequest', (request) => request.preventDefault());

const STEPS = {
  page: ({ choice }) => (path.value = pick(routes, choice).path),
  theme: ({ choice }) => (theme.value = pick(themeNames, choice)),
  mirror: () => (mirrored.value = !mirrored.value),
  resize: ({ width, height }) =>
    platform.resize({ width: Math.round(360 + width * 700), height: Math.round(300 + height * 420) }),
  scale: ({ scale }) => app.backend.setScale(platform, scale),
  wait: ({ milliseconds }) => driven?.advance(milliseconds) ?? sleep(milliseconds / 10),
  // Native memory is freed by finalizers, a turn after each collection.
  async collect() {
    for (let round = 0; round < 3; round++) await sleep(30, globalThis.gc());
  },
};

for await (const line of createInterface({ input: process.stdin })) {
  for (const action of JSON.parse(line)) {
    if (isInput(action))
      await sendInput(driven, { ...(platform.screenPosition ?? { x: 0, y: 0 }), ...platform.size }, action);
    else await STEPS[action.type](action);
    await driven?.advance(1);
  }
  const { heapUsed, external, rss } = process.memoryUsage();
  const [heap, resident] = [heapUsed + external, rss].map((bytes) => Math.round(bytes / 2 ** 20));
  const descriptors = readdirSync('/proc/self/fd').length;
  const unseenPages = routes.length - visited.size;
  console.log(JSON.stringify({ heap, resident, descriptors, inputs, unseenPages, scale: platform.scale }));
}
await app.close();
