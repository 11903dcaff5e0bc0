// Draws the gallery's pages: node scripts/screenshots.mjs [FOLDER] [THEME] [SCALE] [rtl]
import { mkdirSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';

const [folder = 'docs/images', themeName = 'light', scale = '1', direction] = process.argv.splice(2);
Object.assign(process.env, { MULLION_BACKEND: 'headless', MULLION_SCALE: scale });
const { app, mirrored, path, routes, theme, window } = await import('../dist/examples/gallery.js');

theme.value = themeName;
mirrored.value = direction === 'rtl';
mkdirSync(folder, { recursive: true });
for (const route of routes) {
  path.value = route.path;
  do {
    // A load that is awaited does not keep the process running, so a timer must.
    await Promise.race([Promise.allSettled(window.pending), setTimeout(100)]);
    await app.backend.advance(1000);
  } while (window.pending.size > 0);
  writeFileSync(`${folder}${route.path}.png`, window.screenshot());
}
await app.close();
