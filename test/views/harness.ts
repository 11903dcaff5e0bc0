import { afterEach, expect, onTestFinished } from 'vitest';
import { walk } from '../../a11y/walk.js';
import { NO_MODIFIERS } from '../../core/input.js';
import { createApp, signal } from '../../src/index.js';

const unexpected = [];
afterEach(() => expect(unexpected.splice(0).flat()).toEqual([]));

/** Desktop settings that a test can change. */
export const appearance = () => ({
  dark: signal(false),
  highContrast: signal(false),
  accent: signal(undefined),
  reducedMotion: signal(false),
  font: signal(undefined),
  textScale: signal(1),
  ready: Promise.resolve(),
});

/** Shows a view in a headless window. An error that reaches the sink fails the test, unless it takes it from `errors`. */
export async function show(content, { app: appOptions = {}, ...windowOptions } = {}) {
  const errors = [];
  unexpected.push(errors);
  const app = await createApp({
    id: 'org.example.Test',
    name: 'Test',
    backend: 'headless',
    locale: 'en-US',
    onError: (error) => errors.push(error),
    ...appOptions,
  });
  onTestFinished(() => app.close());
  const window = await app.openWindow({ title: 'Test', content, ...windowOptions });
  await app.backend.settle();
  return { ...drive(app, window), app, window, errors };
}

export function drive(app, window) {
  const { backend } = app;
  const send = (surface, event) =>
    backend.sendInput(surface, { modifiers: NO_MODIFIERS, time: app.dispatcher.now(), ...event });
  const entries = () => {
    window.stage.update();
    const focus = window.focus.current?.accessible;
    return [
      ...walk(window.accessible, {
        describe: (node) => node.describe(),
        entryFor: (node) => ({ id: 0, node }),
        focus,
      }).values(),
    ];
  };
  const all = (role, name) =>
    entries().filter(
      (entry) => !entry.hidden && entry.description.role === role && (name === undefined || entry.name === name),
    );
  const find = (role, name) => {
    const [found] = all(role, name);
    if (!found) throw new Error(`No ${role} "${name ?? ''}" in:\n${window.accessibilityTree()}`);
    return found.node;
  };
  const popups = (surface = window.platform) =>
    backend.outputOf(surface).popups.flatMap((popup) => [popup, ...popups(popup)]);
  const originOf = (surface, parent = window.platform, x = 0, y = 0) => {
    if (surface === parent) return { x, y };
    return backend
      .outputOf(parent)
      .popups.map((popup) => originOf(surface, popup, x + popup.position.x, y + popup.position.y))
      .find(Boolean);
  };
  /** A point of the window, or the middle of a node or a view. */
  const pointOf = (target) => {
    if ('x' in target) return target;
    const { x, y, width, height } = typeof target.bounds === 'function' ? target.bounds() : target.bounds;
    return { x: x + width / 2, y: y + height / 2 };
  };
  let grabbed;
  const pointer = (type, target, extra = {}) => {
    const point = pointOf(target);
    const local = (surface) => ({ x: point.x - originOf(surface).x, y: point.y - originOf(surface).y });
    const covers = (popup) =>
      [local(popup)].some(({ x, y }) => x >= 0 && y >= 0 && x < popup.size.width && y < popup.size.height);
    const surface = grabbed && !grabbed.closed ? grabbed : (popups().findLast(covers) ?? window.platform);
    if (type !== 'pointermove') grabbed = type === 'pointerdown' ? surface : undefined;
    send(surface, { type, position: local(surface), ...extra });
  };
  const modifiersOf = (names) => ({
    ...NO_MODIFIERS,
    ...Object.fromEntries(names.map((name) => [name.toLowerCase(), true])),
  });
  const key = (name, held = []) => {
    const modifiers = modifiersOf(held);
    const text = [...name].length === 1 && !modifiers.control && !modifiers.alt ? name : '';
    const event = {
      key: name,
      code: '',
      shortcutKey: name.length === 1 ? name.toLowerCase() : name,
      composing: false,
      repeat: false,
      keysym: 0,
      keycode: 0,
      modifierMask: 0,
      modifiers,
    };
    send(window.platform, { ...event, type: 'keydown', text });
    if (!window.closed) send(window.platform, { ...event, type: 'keyup', text: '' });
  };
  let clicks = 0;

  return {
    find,
    popups,
    pointer,
    names: (role) => all(role).map((entry) => entry.name),
    state: (role, name) => find(role, name).describe(),
    /** What a screen reader takes to have the focus, as `role name`. */
    focused: () =>
      entries()
        .filter((entry) => entry.focused)
        .map((entry) => `${entry.description.role} ${entry.name}`.trim())[0],
    press(...chords) {
      for (const chord of chords) {
        const held = chord.split('+');
        key(held.pop().replace('Space', ' '), held);
      }
    },
    type: (text) => [...text].forEach((letter) => key(letter)),
    click(target, { button = 'primary', count = 1, held = [] } = {}) {
      // Far enough in time from the last click not to make a double one with it.
      const [point, extra] = [pointOf(target), { button, modifiers: modifiersOf(held), time: ++clicks * 10_000 }];
      for (let click = 0; click < count; click++)
        for (const type of ['pointerdown', 'pointerup']) pointer(type, point, extra);
    },
    hover: (target) => pointer('pointermove', target),
    drag(target, dx, dy) {
      const { x, y } = pointOf(target);
      pointer('pointerdown', { x, y }, { button: 'primary', time: ++clicks * 10_000 });
      for (let step = 1; step <= 4; step++) pointer('pointermove', { x: x + (dx * step) / 4, y: y + (dy * step) / 4 });
      pointer('pointerup', { x: x + dx, y: y + dy }, { button: 'primary' });
    },
    wheel: (target, deltaY, deltaX = 0) => pointer('wheel', target, { deltaX, deltaY }),
    touch: (type, target, id = 0) =>
      backend.sendTouch(window.platform, {
        type,
        id,
        position: pointOf(target),
        modifiers: NO_MODIFIERS,
        time: app.dispatcher.now(),
      }),
    pointOf,
    settle: () => backend.settle(),
    advance: (milliseconds) => backend.advance(milliseconds),
    output: () => backend.outputOf(window.platform),
    /** The colour on the display at a point, as `#rrggbb`. */
    async colorAt(target) {
      await backend.settle();
      const [{ x, y }, { data, stride }] = [pointOf(target), backend.outputOf(window.platform).pixels];
      const at = Math.floor(y) * stride + Math.floor(x) * 4;
      return `#${[2, 1, 0].map((channel) => data[at + channel].toString(16).padStart(2, '0')).join('')}`;
    },
  };
}
