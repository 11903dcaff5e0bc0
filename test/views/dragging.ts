import { driveApp } from '../../src/testing/index.js';
import { show } from './harness.js';

/** With the kit's pointer, which goes between a window and its popups as a display's does. */
export async function open(content, size = { width: 400, height: 300 }) {
  const ui = await show(content, size);
  const { pointer } = await driveApp(ui.app);
  const move = (target, dx = 0, dy = 0) => {
    const { x, y } = ui.pointOf(target);
    const corner = ui.window.platform.screenPosition;
    return pointer.move(corner.x + x + dx, corner.y + y + dy);
  };
  const down = async (target, button = 'primary') => {
    await move(target);
    await pointer.down(button);
  };
  return { ...ui, move, down, up: (button = 'primary') => pointer.up(button) };
}

export const numbered = (prefix, count) => Array.from({ length: count }, (_, nth) => `${prefix} ${nth + 1}`);
