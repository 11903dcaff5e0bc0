// Opens an example. With no display, it writes the example's picture and prints its accessibility tree.
import { mkdirSync, writeFileSync } from 'node:fs';

const name = process.argv[2] ?? 'gallery';
const { DISPLAY, WAYLAND_DISPLAY, MULLION_BACKEND } = process.env;
if (!DISPLAY && !WAYLAND_DISPLAY && !MULLION_BACKEND) process.env.MULLION_BACKEND = 'headless';

const { window } = await import(`../dist/examples/${name}.js`);

if (process.env.MULLION_BACKEND === 'headless' && !window?.screenshot) {
  console.error(`The ${name} example needs a display.`);
  process.exit(1);
} else if (process.env.MULLION_BACKEND === 'headless') {
  // The window gets the keyboard on the dispatcher's next turns.
  if (!window.active.value) await new Promise((resolve) => window.platform.on('focus', resolve));
  const file = `out/${name}.png`;
  mkdirSync('out', { recursive: true });
  writeFileSync(file, window.screenshot());
  console.log(`${window.accessibilityTree()}\n\nThere is no display, so the window was drawn to ${file}.`);
  window.close();
}
