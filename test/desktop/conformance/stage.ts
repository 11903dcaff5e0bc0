import { expect, vi } from 'vitest';
import { NO_MODIFIERS } from '../../../core/input.js';
import { BLUE, connectTo, fill, GREEN, RED } from '../x11/harness.js';
import { SCREEN } from './displays.js';

export const SIZE = { width: 300, height: 200 };

/** The smallest rectangle around the pixels of a colour. `order` gives the places of red, green and blue. */
export function boundsOfColour({ data, width }, [red, green, blue], [r, g, b] = [0, 1, 2]) {
  let [left, top, right, bottom] = [Infinity, Infinity, -1, -1];
  for (let at = 0; at < data.length; at += 4) {
    if (data[at + r] !== red || data[at + g] !== green || data[at + b] !== blue) continue;
    const [x, y] = [(at / 4) % width, Math.floor(at / 4 / width)];
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), y];
  }
  return right < 0 ? undefined : { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
}

/** A display for the tests of one row. Surfaces are found on its screen by their colours, as Wayland tells no more. */
export class Stage {
  constructor(backendName, display, features) {
    Object.assign(this, { backendName, display, features });
  }

  async start() {
    Object.assign(this, (await this.display?.start()) ?? { env: {} });
    // The manual leaves this one to the compositor's version.
    if (this.backendName !== 'wayland') return;
    const globals = await this.desktop.run('wayland-info', [], { env: this.env });
    if (globals.includes('wp_fractional_scale_manager_v1')) this.features.add('fractionalScale');
  }

  /** The last test's windows may take a moment to go. */
  async waitUntilEmpty() {
    const leftovers = (screen) => [RED, GREEN, BLUE].filter((colour) => boundsOfColour(screen, colour));
    if (this.desktop)
      await vi.waitFor(async () => expect(leftovers(await this.desktop.screenshot())).toEqual([]), 15_000);
  }

  has(feature) {
    return this.features.has(feature);
  }

  /** The first number of a program's version. */
  async versionOf(command) {
    return Number(/\d+/.exec(await this.desktop.run(command, ['--version']))[0]);
  }

  async connect(options = {}) {
    this.backend = await connectTo(this.env, { backend: this.backendName, appId: 'org.example.Test', ...options });
    this.backend.setMonitors?.([{ ...this.backend.monitors[0], bounds: { x: 0, y: 0, ...SCREEN } }]);
    await this.desktop?.pointer.move(SCREEN.width - 1, 0);
    return this.backend;
  }

  /** Like `expect.poll`, and moves the headless clock. */
  until(read) {
    return expect.poll(async () => {
      await this.backend.advance?.(20);
      return read();
    });
  }

  /** Fills a surface with a colour, and records its events. */
  watch(surface, colour) {
    const watched = { surface, colour, frames: 0, input: [], draw: undefined };
    watched.inputOf = (...types) => watched.input.filter(({ type }) => types.includes(type));
    surface.on('input', (event) => watched.input.push(event));
    surface.on('frame', (frame) => {
      watched.frames++;
      if (watched.draw) return watched.draw(frame);
      fill(frame.pixels, colour);
      frame.present();
    });
    return watched;
  }

  create({ colour = RED, ...options } = {}) {
    const window = this.backend.createWindow({ title: 'Test', size: SIZE, ...options });
    return Object.assign(this.watch(window, colour), { window });
  }

  /** Shows a window, and waits until it is on the screen and has the focus. */
  async show(watched) {
    watched.window.show();
    await this.locate(watched);
    await this.until(() => watched.window.focused).toBe(true);
    return watched;
  }

  /** Connects, and shows one window. */
  async open(options = {}) {
    await this.connect();
    return this.show(this.create(options));
  }

  async find({ surface, colour }) {
    if (this.desktop) return boundsOfColour(await this.desktop.screenshot(), colour);
    const { pixels } = this.backend.outputOf(surface);
    const found =
      surface.visible && !surface.state?.minimized && pixels ? boundsOfColour(pixels, colour, [2, 1, 0]) : undefined;
    return found && { ...found, x: found.x + surface.screenPosition.x, y: found.y + surface.screenPosition.y };
  }

  /** Waits until all of a surface is to be seen, and notes where. */
  async locate(watched) {
    const { surface } = watched;
    await this.until(async () => {
      const { width, height } = (watched.bounds = await this.find(watched)) ?? {};
      // A compositor shows a surface at its own scale, whatever the buffer's.
      const scale = this.display?.protocol === 'wayland' ? this.backend.monitors[0].scale : surface.scale;
      return [width - Math.round(surface.size.width * scale), height - Math.round(surface.size.height * scale)];
    }).toEqual([0, 0]);
    return watched.bounds;
  }

  /** The pixel of the screen at a point of a surface, as last located. */
  at({ bounds }, x, y) {
    return [bounds.x + x, bounds.y + y];
  }

  async click(watched, x, y, { button = 'primary', count = 1 } = {}) {
    if (this.desktop) return this.desktop.pointer.click(...this.at(watched, x, y), { button, count });
    const details = { button, position: { x, y }, modifiers: NO_MODIFIERS, time: this.backend.dispatcher.now() };
    for (let step = 0; step < 2 * count; step++) {
      this.backend.sendInput(watched.surface, { type: step % 2 ? 'pointerup' : 'pointerdown', ...details });
    }
    return this.backend.settle();
  }

  /** A corner of the screen that lies outside a window, and outside any frame around it. */
  awayFrom({ bounds }) {
    return [bounds.x > 100 ? 5 : SCREEN.width - 5, bounds.y > 100 ? 5 : SCREEN.height - 5];
  }

  /** Keeps a surface animating, and gives a function that counts the frames of the next quarter of a second. */
  animate(watched) {
    watched.surface.on('frame', () => watched.surface.requestFrame());
    watched.surface.requestFrame();
    return async () => {
      const before = watched.frames;
      await (this.backend.advance?.(250) ?? new Promise((resolve) => setTimeout(resolve, 250)));
      return watched.frames - before;
    };
  }
}
